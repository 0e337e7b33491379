import type { ServiceKind } from '@rolebook/credentials';
import { term, username } from '@rolebook/directory';
import { z } from 'zod';

export const connectionsQuery = z.strictObject({
  role: term
    .optional()
    .describe("The name of the role to give LDAP's filter for. By default, USER."),
});
export type ConnectionsQuery = z.output<typeof connectionsQuery>;

export const newAccount = z.strictObject({ username: username.meta({ title: 'Username' }) });
export type NewAccount = z.output<typeof newAccount>;

export const SCIM_ACCOUNT: ServiceKind = {
  role: 'SCIM-CLIENT',
  description: 'Adds, changes and removes users and groups by SCIM',
  permission: 'users:provision',
  token: { name: 'SCIM' },
};

export const LDAP_ACCOUNT: ServiceKind = {
  role: 'LDAP-READER',
  description: 'Reads users and groups by LDAP',
  permission: 'users:read',
  token: { name: 'LDAP', readOnly: true },
};
