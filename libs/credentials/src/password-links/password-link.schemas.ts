import { translatable } from '@rolebook/languages';
import { z } from 'zod';

export const newPasswordLink = z.strictObject({
  mail: z.boolean().optional().meta({ title: 'Send it by mail' }),
});
export type NewPasswordLink = z.output<typeof newPasswordLink>;

export const forgottenPassword = z.strictObject({
  username: z
    .string()
    .min(1)
    .max(1000)
    .meta({ title: translatable('Username or email') }),
});
