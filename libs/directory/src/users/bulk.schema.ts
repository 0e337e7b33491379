import { z } from 'zod';
import { id } from '../fields/id.js';
import { expiry } from '../fields/instant.js';
import { roleRef } from '../roles/role.fields.js';

export const BULK_ACTIONS = ['grant', 'revoke', 'disable', 'enable', 'invite'] as const;

export const bulkChange = z
  .strictObject({
    action: z
      .enum(BULK_ACTIONS, `must be one of ${BULK_ACTIONS.join(', ')}`)
      .meta({ title: 'Action' }),
    users: z.array(id).min(1, 'must name at least one user').max(1000).meta({ title: 'Users' }),
    role: roleRef.optional().describe('To grant or revoke.').meta({ title: 'Role' }),
    expiresAt: expiry,
  })
  .refine(({ action, role }) => !role || action === 'grant' || action === 'revoke', {
    path: ['role'],
    error: 'goes only with grant and revoke',
  })
  .refine(({ action, expiresAt }) => !expiresAt || action === 'grant', {
    path: ['expiresAt'],
    error: 'goes only with grant',
  });
export type BulkChange = z.output<typeof bulkChange>;
