import { pageRequest } from '@rolebook/database';
import { z } from 'zod';
import { expiry } from '../fields/instant.js';
import { line } from '../fields/text.js';

export const newToken = z.strictObject({
  name: line(100).min(1).meta({ title: 'Name' }),
  readOnly: z.boolean().optional().meta({ title: 'Read-only' }),
  expiresAt: expiry,
});
export type NewToken = z.output<typeof newToken>;

export const tokenQuery = pageRequest();
