import type { Resource } from '@rolebook/hypermedia';
import { Heading, Table, type View } from '@rolebook/web';
import type { VNode } from 'preact';
import type { BulkResultDto } from './bulk.dto.js';

export interface Invitation {
  user: { id: number; username: string };
  /** Null if the link is mailed. */
  url: string | null;
}

/** A page with the links that could not be mailed. Returns undefined if all were mailed. */
export function invitationsView({
  data: { invitations = [] },
}: Resource<BulkResultDto>): View | undefined {
  if (invitations.every(({ url }) => url === null)) return undefined;
  const content = (
    <>
      <Heading title="Invitations" parent={['Users', '/users']} />
      <InvitationList invitations={invitations} />
    </>
  );
  return { title: 'Invitations', section: 'users', content };
}

export function InvitationList({ invitations }: { invitations: readonly Invitation[] }): VNode {
  const lines = invitations.flatMap(({ user, url }) => (url ? `${user.username}\t${url}` : []));
  return (
    <div class="card">
      {lines.length > 0 && (
        <p>
          Copy the links now: they are not shown again. Give each person only their own.{' '}
          <span id="all-links" hidden>
            {lines.join('\n')}
          </span>
          <button type="button" class="small" data-copy="all-links" hidden>
            Copy all
          </button>
        </p>
      )}
      <Table
        rows={invitations}
        empty=""
        columns={[
          { label: 'User', cell: ({ user }) => <span class="name">{user.username}</span> },
          { label: 'Link', cell: linkCell },
        ]}
      />
    </div>
  );
}

function linkCell({ user, url }: Invitation): VNode | string {
  if (!url) return 'Mailed';
  const id = `link-${user.id}`;
  return (
    <span>
      <code id={id}>{url}</code>{' '}
      <button
        type="button"
        class="small"
        data-copy={id}
        aria-label={`Copy the link for ${user.username}`}
        hidden
      >
        Copy
      </button>
    </span>
  );
}
