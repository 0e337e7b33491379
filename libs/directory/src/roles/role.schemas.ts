import { pageRequest } from '@rolebook/database';
import { z } from 'zod';
import { flag, term } from '../fields/query.js';
import { ignored, linkFields } from '../fields/text.js';
import { newUser, userQuery } from '../users/user.schemas.js';
import { id, permission, roleDescription, roleName, roleRef } from './role.fields.js';

const permissions = z
  .array(permission)
  .max(1000)
  .transform((names) => [...new Set(names)])
  .nullish()
  .meta({ title: 'Permissions' });

export const roleReplacement = z.strictObject({
  name: roleName,
  description: roleDescription,
  permissions,
  includes: z.array(roleRef).max(1000).nullish().meta({ title: 'Includes' }),
  id: ignored,
  builtIn: ignored,
  ...linkFields,
});

export const rolePatch = roleReplacement.extend({ name: roleName.optional() });
export type RolePatch = z.output<typeof rolePatch>;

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

export const roleQuery = pageRequest(['id', 'name']).safeExtend({
  q: term.optional().describe('Contained in the name or description, in any case.'),
  name: term.optional().describe('The exact name, in any case.'),
});
export type RoleQuery = z.output<typeof roleQuery>;

export const memberQuery = userQuery.safeExtend({
  effective: flag.optional().describe('Adds those who hold the role through an inclusion.'),
});
export type MemberQuery = z.output<typeof memberQuery>;

export const removalQuery = z.strictObject({
  members: z
    .enum(['revoke', 'delete'], 'must be revoke or delete')
    .optional()
    .describe('Takes the role from its members; delete also deletes those with no other role.'),
});
export type RemovalQuery = z.output<typeof removalQuery>;
