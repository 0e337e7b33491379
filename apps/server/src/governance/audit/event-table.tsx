import type { Changes } from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import { listed, Table, Time, WithTimes, wordsOf } from '@rolebook/web';
import type { VNode } from 'preact';
import type { EventDto } from './event.assembler.js';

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
  'provider.created': 'Added provider',
  'provider.updated': 'Edited provider',
  'provider.deleted': 'Deleted provider',
  'provider.secret-replaced': 'Replaced the secret of provider',
  'grant.created': 'Granted a role to',
  'grant.updated': 'Changed a grant of',
  'grant.revoked': 'Revoked a role from',
  'request.created': 'Asked for a role for',
  'request.approved': 'Approved a request of',
  'request.denied': 'Denied a request of',
  'request.withdrawn': 'Withdrew a request of',
  'token.created': 'Issued a token for',
  'token.revoked': 'Revoked a token of',
  'factor.created': 'Began to add a factor for',
  'factor.confirmed': 'Added a factor for',
  'factor.removed': 'Removed a factor of',
  'recovery-codes.replaced': 'Replaced the recovery codes of',
  'identity.linked': 'Linked an account to',
  'identity.unlinked': 'Unlinked an account from',
  'session.ended': 'Ended a session of',
  'user.signed-out': 'Ended all sessions of',
  'password.changed': 'Set the password of',
  'password-link.created': 'Made a password link for',
  'password-link.used': 'Used the password link of',
  'directory.appearance-changed': 'Changed the appearance',
  'directory.imported': 'Imported users',
  'directory.exported': 'Exported users',
  'directory.keys-rotated': 'Started a new signing key',
  'directory.mail-deleted': 'Deleted a mail from the outbox',
  'directory.mail-tested': 'Tested the mail server',
  'directory.backed-up': 'Made a backup',
  'directory.restored': 'Restored a backup',
};

const LONG_LIST = 12;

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
    .map(([field, { from, to }]) => ({ field, from: textOf(from, to), to: textOf(to, from) }))
    .filter(({ from, to }) => from || to);
  if (rows.length === 0) return null;
  return (
    <ul class="changes">
      {rows.map(({ field, from, to }) => (
        <li key={field}>
          <span class="hint">{labelOf(field, action)}</span>{' '}
          {from && (from === to ? from : <del>{shown(field, from)}</del>)}
          {from && to && from !== to && ' → '}
          {to && from !== to && <ins>{shown(field, to)}</ins>}
        </li>
      ))}
    </ul>
  );
}

/** What people typed stays as it is, also if it looks like a time. */
function shown(field: string, text: string): VNode | string {
  return field === 'expiresAt' || field === 'roles' ? <WithTimes text={text} /> : text;
}

function labelOf(field: string, action: string): string {
  return field === 'role' && action.startsWith('user.') ? 'main role' : wordsOf(field);
}

/** Of a long list, only what is not on the other side of the change. */
function textOf(value: Changes[string]['to'], other: Changes[string]['to']): string {
  const unchanged = new Set<unknown>(
    Array.isArray(value) && Array.isArray(other) && Math.max(value.length, other.length) > LONG_LIST
      ? other
      : [],
  );
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return listed(
    [value ?? []]
      .flat()
      .filter((entry) => !unchanged.has(entry))
      .map(String),
  );
}
