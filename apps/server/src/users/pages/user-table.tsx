import type { Resource } from '@rolebook/hypermedia';
import { type Filter, Link, Table, Tags, Time } from '@rolebook/web';
import type { Column } from '@rolebook/web';
import type { VNode } from 'preact';
import type { UserDto } from '../user.dto.js';

export const SEARCH_FILTER: Filter = { name: 'q', label: 'Search', type: 'search' };
export const STATUS_FILTER: Filter = {
  name: 'enabled',
  label: 'Status',
  options: [
    ['', 'Any status'],
    ['true', 'Enabled'],
    ['false', 'Disabled'],
  ],
};

export function fullNameOf({
  firstName,
  lastName,
}: Pick<UserDto, 'firstName' | 'lastName'>): string {
  return [firstName, lastName].filter(Boolean).join(' ');
}

export function UserTable({
  users,
  empty,
  first,
  last,
}: {
  users: readonly Resource<UserDto>[];
  empty: string;
  /** Columns to go around the usual ones. */
  first?: Column<Resource<UserDto>>;
  last?: Column<Resource<UserDto>>;
}): VNode {
  return (
    <Table
      rows={users}
      empty={empty}
      columns={[
        ...(first ? [first] : []),
        { label: 'Username', sort: 'username', cell: (user) => <Username user={user} /> },
        { label: 'Name', sort: 'lastName', cell: ({ data }) => fullNameOf(data) },
        { label: 'Email', sort: 'email', cell: ({ data }) => data.email },
        { label: 'Roles', cell: ({ data }) => <RoleTags roles={data.roles} /> },
        {
          label: 'Last seen',
          cell: ({ data }) => (data.lastSeenAt ? <Time iso={data.lastSeenAt} dateOnly /> : 'Never'),
        },
        {
          label: 'Added',
          sort: 'createdAt',
          cell: ({ data }) => <Time iso={data.createdAt} dateOnly />,
        },
        ...(last ? [last] : []),
      ]}
    />
  );
}

export function Username({ user: { data, links } }: { user: Resource<UserDto> }): VNode {
  return (
    <span>
      <Link to={links.self} class="name">
        {data.username}
      </Link>{' '}
      {!data.enabled && <span class="badge danger">Disabled</span>}
    </span>
  );
}

function RoleTags({ roles }: Pick<UserDto, 'roles'>): VNode {
  return (
    <Tags>
      {roles.map(({ data, links }) => (
        <Link key={data.id} to={links.self} class={data.expiresAt ? 'tag temporary' : 'tag'}>
          {data.name}
          {data.expiresAt && (
            <span class="unseen">
              {' '}
              until <Time iso={data.expiresAt} />
            </span>
          )}
        </Link>
      ))}
    </Tags>
  );
}
