import { flag } from '@rolebook/directory';
import { z } from 'zod';

export const importOptions = z.strictObject({
  dryRun: flag.optional().describe('Gives the same report, and writes nothing.'),
  existing: z
    .enum(['fail', 'skip', 'update'], 'must be fail, skip or update')
    .default('fail')
    .describe('What to do with a user who exists already.'),
  createRoles: flag
    .optional()
    .describe('Creates the roles that the file names and that are missing.'),
  invite: flag.optional().describe('Mails a password link to each new user who has no password.'),
});
export type ImportOptions = z.output<typeof importOptions>;
