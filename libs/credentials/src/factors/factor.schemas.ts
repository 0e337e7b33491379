import { pageRequest } from '@rolebook/database';
import { line, zodError } from '@rolebook/directory';
import { translatable } from '@rolebook/languages';
import { z } from 'zod';

export const factorName = line(100).min(1).optional().meta({ title: 'Name' });

export const newFactor = z.strictObject({
  type: z.literal('totp', zodError({ code: 'invalid-factor-type' })).meta({ title: 'Type' }),
  name: factorName,
});
export type NewFactor = z.output<typeof newFactor>;

export const codeInput = z.strictObject({
  code: z
    .string()
    .max(100)
    .meta({ title: translatable('Code') }),
});
export type CodeInput = z.output<typeof codeInput>;

export const factorQuery = pageRequest();
