import type { BodyLimits } from '@rolebook/web';

export const HTTP_LIMITS = { rows: 200_000, plainPasswords: 1000 };
export const MAX_FILE_BYTES = 50 * 1024 * 1024;

export const FILE_LIMITS: BodyLimits = {
  bytes: MAX_FILE_BYTES,
  milliseconds: 240_000,
  tooLarge: { code: 'file-too-large', mebibytes: 50 },
};
