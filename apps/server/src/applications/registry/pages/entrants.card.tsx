import type { Application, EntryCounts } from '@rolebook/applications';
import { type RoleCatalog, USER } from '@rolebook/directory';
import { Card, counted, Link, Table } from '@rolebook/web';
import type { VNode } from 'preact';

interface Props {
  application: Application;
  counts: EntryCounts;
}

export function EntrantsCard({
  application,
  counts,
  catalog,
}: Props & { catalog: RoleCatalog }): VNode {
  const { enabled, mayEnter, lackRole, lackSecondFactor } = counts;
  const rows = application.roles.flatMap((named) =>
    [...catalog.givers(named.id)]
      .flatMap((id) => catalog.byId(id) ?? [])
      .map((role) => ({ role, named })),
  );
  return (
    <Card title="Who may enter, and why">
      <p id="entry-counts">
        <strong>
          {mayEnter.toLocaleString('en')} of {counted(enabled, 'enabled user')} may enter.
        </strong>
        {lackRole > 0 && ` ${counted(lackRole, 'user')} may not, for lack of a role below.`}
        {lackSecondFactor > 0 &&
          ` ${counted(lackSecondFactor, 'user')} must first add a second factor.`}
      </p>
      <Table
        rows={rows}
        limit={50}
        empty="It names no role, so no role is needed."
        columns={[
          {
            label: 'Holders of',
            cell: ({ role }) => (
              <Link to={`/roles/${role.id}`} class="tag">
                {role.name}
              </Link>
            ),
          },
          {
            label: 'Because',
            cell: ({ role, named }) =>
              role.id === named.id ? 'It is named here' : `It includes ${named.name}`,
          },
          {
            label: 'People',
            cell: ({ role }) => (
              <Link to={`/roles/${role.id}/users?enabled=true`}>
                Members<span class="unseen"> of {role.name}</span>
              </Link>
            ),
          },
        ]}
      />
      {application.requiresSecondFactor && (
        <p class="footer hint">Only those of them who have a second factor.</p>
      )}
    </Card>
  );
}

/** Admins take USER to mean everyone, but a user who was imported with a group may not hold it. */
export function UserRoleWarning({ application, counts }: Props): VNode | null {
  if (counts.lackRole === 0 || !application.roles.some(({ id }) => id === USER)) return null;
  return (
    <p class="notice warning" id="user-warning">
      This application is open to USER, but it refuses {counted(counts.lackRole, 'enabled user')}{' '}
      without that role. To let everyone in, untick all roles under Settings.
    </p>
  );
}
