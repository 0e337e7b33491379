import type { Role } from '@rolebook/directory';
import { fieldsOf, type Resource, withOverrides, withQuery } from '@rolebook/hypermedia';
import { groupRole } from '@rolebook/providers';
import { ActionButton, ActionForm, Card, Table } from '@rolebook/web';
import type { VNode } from 'preact';
import { roleOptions } from '../../../../users/role-refs/role-options.js';
import type { ProviderDto } from '../provider.assembler.js';
import { VENDORS } from './vendors.js';

interface Props {
  provider: Resource<ProviderDto>;
  roles: readonly Role[];
}

export function GroupRolesCard({ provider, roles }: Props): VNode | null {
  const { kind, organization, groupRoles } = provider.data;
  const { groups } = VENDORS[kind];
  if (!groups && groupRoles.length === 0) return null;
  const target = `${provider.links.self}/group-roles`;
  const mayEdit = provider.actions().update !== undefined;
  const fields = withOverrides(fieldsOf(groupRole), ({ name }) =>
    name === 'role' ? roleOptions(roles) : undefined,
  );
  return (
    <Card title="Roles from groups">
      <p class="hint">
        At each sign-in here, a person gets these roles if they are in the group, and loses them if
        not. Their other roles, and grants with an end, stay as they are.
      </p>
      {kind === 'github' && !organization && (
        <p class="notice warning">Teams count only once the settings name an organization.</p>
      )}
      <Table
        rows={groupRoles}
        empty="No role follows a group."
        columns={[
          { label: 'Group', cell: ({ group }) => group },
          { label: 'Role', cell: ({ role }) => <span class="tag">{role}</span> },
          {
            label: 'Actions',
            isActions: true,
            cell: ({ group, role }) =>
              mayEdit && (
                <ActionButton
                  action={{
                    title: 'Remove',
                    method: 'DELETE',
                    target: withQuery(target, { group, role }),
                    fields: [],
                  }}
                  subject={`${role} for ${group}`}
                  class="small"
                />
              ),
          },
        ]}
      />
      {mayEdit && (
        <ActionForm
          action={{ title: 'Add', method: 'POST', target, fields }}
          wording={{ group: { hint: groups } }}
          class="below"
        />
      )}
    </Card>
  );
}
