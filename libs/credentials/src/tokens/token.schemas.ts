import { pageRequest } from '@rolebook/database';
import { expiry, line } from '@rolebook/directory';
import { z } from 'zod';

export const newToken = z.strictObject({
  name: line(100).min(1).meta({ title: 'Name' }),
  readOnly: z.boolean().optional().meta({ title: 'Read-only' }),
  expiresAt: expiry,
});
export type NewToken = z.output<typeof newToken>;

export const tokenQuery = pageRequest();
