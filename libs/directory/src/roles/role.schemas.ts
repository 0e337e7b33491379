import { pageRequest } from '@rolebook/database';
import { z } from 'zod';
import { zodError } from '../fields/parse.js';
import { term } from '../fields/query.js';
import { externalId, ignored, linkFields } from '../fields/text.js';
import { hours, permission, roleDescription, roleName, roleRef } from './role.fields.js';

const permissions = z
  .array(permission)
  .max(1000)
  .transform((names) => [...new Set(names)])
  .nullish()
  .meta({ title: 'Permissions' });

/** A form sends empty text for none. */
const roleOrNone = z
  .union([z.literal(''), z.null(), roleRef], zodError({ code: 'invalid-role-or-null' }))
  .transform((ref) => ref || null);

export const roleReplacement = z.strictObject({
  name: roleName,
  description: roleDescription,
  permissions,
  includes: z.array(roleRef).max(1000).nullish().meta({ title: 'Includes' }),
  requiresSecondFactor: z.boolean().optional().meta({ title: 'Requires a second factor' }),
  approvers: roleOrNone.optional().meta({ title: 'Approvers' }),
  maxHours: hours.optional().meta({ title: 'Longest request, in hours' }),
  provisioned: z.boolean().optional().meta({ title: 'Managed by SCIM' }),
  externalId,
  id: ignored,
  builtIn: ignored,
  ...linkFields,
});

export const rolePatch = roleReplacement.extend({ name: roleName.optional() });
export type RolePatch = z.output<typeof rolePatch>;

export const roleQuery = pageRequest(['id', 'name']).safeExtend({
  q: term.optional().describe('Contained in the name or description, in any case.'),
  name: term.optional().describe('The exact name, in any case.'),
});
export type RoleQuery = z.output<typeof roleQuery>;

export const removalQuery = z.strictObject({
  members: z
    .enum(['revoke', 'delete'], zodError({ code: 'invalid-members-option' }))
    .optional()
    .describe('Takes the role from its members; delete also deletes those with no other role.'),
});
export type RemovalQuery = z.output<typeof removalQuery>;
