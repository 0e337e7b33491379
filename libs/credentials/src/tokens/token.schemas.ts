import { pageRequest } from '@rolebook/database';
import { expiry, line } from '@rolebook/directory';
import { translatable } from '@rolebook/languages';
import { z } from 'zod';

export const newToken = z.strictObject({
  name: line(100)
    .min(1)
    .meta({ title: translatable('Name') }),
  readOnly: z
    .boolean()
    .optional()
    .meta({ title: translatable('Read-only') }),
  expiresAt: expiry,
});
export type NewToken = z.output<typeof newToken>;

export const tokenQuery = pageRequest();
