import { flag, zodError } from '@rolebook/directory';
import { z } from 'zod';
import { MAP_TARGETS, parseColumnMap } from './reading/column-map.js';

export const importOptions = z.strictObject({
  dryRun: flag.optional().describe('Gives the same report, and writes nothing.'),
  existing: z
    .enum(['fail', 'skip', 'update'], zodError({ code: 'invalid-existing-option' }))
    .default('fail')
    .describe('What to do with a user who exists already.'),
  createRoles: flag
    .optional()
    .describe('Creates the roles that the file names and that are missing.'),
  invite: flag.optional().describe('Mails a password link to each new user who has no password.'),
  map: z
    .string()
    .refine(
      (text) => parseColumnMap(text) !== undefined,
      zodError({ code: 'invalid-column-map', fields: MAP_TARGETS }),
    )
    .optional()
    .describe('Their column=field, =attributes.NAME or =ignore. It may be given more than once.'),
  encoding: z
    .string()
    .max(40)
    .optional()
    .describe('The code page of a file that is not Unicode, such as windows-1250.'),
  skipUnknownHashes: flag
    .optional()
    .describe('Imports a user whose kind of hash cannot be verified, with no password.'),
});
export type ImportOptions = z.output<typeof importOptions>;
