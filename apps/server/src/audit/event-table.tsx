import type { Changes } from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import { readableTime, Table, Time, wordsOf } from '@rolebook/web';
import type { VNode } from 'preact';
import type { EventDto } from './event.dto.js';

const PHRASES: Record<string, string> = {
  'user.created': 'Added user',
  'user.updated': 'Edited user',
  'user.deleted': 'Deleted user',
  'role.created': 'Added role',
  'role.updated': 'Edited role',
  'role.deleted': 'Deleted role',
  'application.created': 'Added application',
  'application.updated': 'Edited application',
  'application.deleted': 'Deleted application',
  'application.secret-replaced': 'Replaced the secret of',
  'grant.created': 'Granted a role to',
  'grant.updated': 'Changed a grant of',
  'grant.revoked': 'Revoked a role from',
  'token.created': 'Issued a token for',
  'token.revoked': 'Revoked a token of',
  'factor.created': 'Began to add a factor for',
  'factor.confirmed': 'Added a factor for',
  'factor.removed': 'Removed a factor of',
  'recovery-codes.replaced': 'Replaced the recovery codes of',
  'session.ended': 'Ended a session of',
  'password.changed': 'Set the password of',
  'password-link.created': 'Made a password link for',
  'password-link.used': 'Used the password link of',
  'directory.imported': 'Imported users',
  'directory.exported': 'Exported users',
  'directory.keys-rotated': 'Started a new signing key',
  'directory.backed-up': 'Made a backup',
  'directory.restored': 'Restored a backup',
};
const ISO_TIME = /\d{4}-\d\d-\d\dT[\d:.]+Z/g;

export function EventTable({
  events,
  empty,
}: {
  events: readonly Resource<EventDto>[];
  empty: string;
}): VNode {
  return (
    <Table
      rows={events.map((event) => event.data)}
      empty={empty}
      columns={[
        { label: 'What', cell: (event) => <Summary event={event} /> },
        { label: 'Changes', cell: (event) => <ChangeList event={event} /> },
        { label: 'By', cell: ({ actor }) => <span class="name">{actor.username}</span> },
        { label: 'When', cell: ({ at }) => <Time iso={at} /> },
      ]}
    />
  );
}

function Summary({ event: { action, target } }: { event: EventDto }): VNode {
  return (
    <span>
      {PHRASES[action] ?? action} {target.type !== 'directory' && <strong>{target.name}</strong>}
    </span>
  );
}

function ChangeList({ event: { action, changes } }: { event: EventDto }): VNode | null {
  const rows = Object.entries(changes)
    .map(([field, { from, to }]) => ({ field, from: textOf(from), to: textOf(to) }))
    .filter(({ from, to }) => from || to);
  if (rows.length === 0) return null;
  return (
    <ul class="changes">
      {rows.map(({ field, from, to }) => (
        <li key={field}>
          <span class="hint">{labelOf(field, action)}</span>{' '}
          {from && (from === to ? from : <del>{from}</del>)}
          {from && to && from !== to && ' → '}
          {to && from !== to && <ins>{to}</ins>}
        </li>
      ))}
    </ul>
  );
}

function labelOf(field: string, action: string): string {
  return field === 'role' && action.startsWith('user.') ? 'primary role' : wordsOf(field);
}

function textOf(value: Changes[string]['to']): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return [value ?? []].flat().join(', ').replace(ISO_TIME, readableTime);
}
