import { z } from 'zod';
import { id } from '../fields/id.js';
import { roleReplacement } from '../roles/role.schemas.js';
import { newUser } from '../users/user.schemas.js';

const existingUser = z.strictObject({ id });

export const newRole = roleReplacement.extend({
  users: z
    .array(
      z
        .union([
          existingUser.transform((user) => ({ existingId: user.id })),
          newUser.refine((user) => user.id === undefined, {
            path: ['id'],
            error: 'names an existing user, so it must stand alone',
          }),
        ])
        .describe('An existing user as {id}, or a new user, who gets this role as primary.'),
    )
    .max(1000)
    .optional(),
});
export type NewRole = z.output<typeof newRole>;
