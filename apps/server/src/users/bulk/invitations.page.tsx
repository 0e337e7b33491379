import type { Resource } from '@rolebook/hypermedia';
import { Heading, Table, type View } from '@rolebook/web';
import type { BulkResultDto } from './bulk.dto.js';

/** A page with the links that could not be mailed. Returns undefined if all were mailed. */
export function invitationsView({
  data: { invitations = [] },
}: Resource<BulkResultDto>): View | undefined {
  if (invitations.every(({ url }) => url === null)) return undefined;
  const content = (
    <>
      <Heading
        title="Invitations"
        subtitle="Copy the links now and pass them on: they are not shown again."
        parent={['Users', '/users']}
      />
      <div class="card">
        <Table
          rows={invitations}
          empty=""
          columns={[
            { label: 'User', cell: ({ user }) => <span class="name">{user.username}</span> },
            { label: 'Link', cell: ({ url }) => (url ? <code>{url}</code> : 'Mailed') },
          ]}
        />
      </div>
    </>
  );
  return { title: 'Invitations', section: 'users', content };
}
