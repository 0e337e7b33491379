import { line, zodError } from '@rolebook/directory';
import { z } from 'zod';

export const newTestMail = z.strictObject({
  recipient: line(254)
    .refine((address) => /^[^@\s]+@[^@\s]+$/.test(address), zodError({ code: 'invalid-email' }))
    .meta({ title: 'Recipient', 'x-input': 'email' }),
});
export type NewTestMail = z.output<typeof newTestMail>;
