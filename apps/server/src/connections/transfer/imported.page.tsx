import type { ImportReport } from '@rolebook/transfer';
import { Card, counted, Heading, Link, useScreen, type View } from '@rolebook/web';
import type { VNode } from 'preact';
import { type Invitation, InvitationList } from '../../users/bulk/invitations.page.js';

export interface Imported {
  report: ImportReport;
  canMail: boolean;
  /** The ids of those who still need an invitation. */
  invitable: readonly number[];
  invitations: readonly Invitation[];
  hasApplications: boolean;
}

export function importNotice({ created, updated, skipped }: ImportReport): string {
  return `Imported: ${created} created, ${updated} updated, ${skipped} skipped.`;
}

export function howInvited(canMail: boolean): string {
  return canMail
    ? 'Each is mailed a link to choose a password. For those with no email, you get the link to pass on.'
    : 'Mail is not set up, so you get a link for each to pass on. With it they choose a password.';
}

/** Follows an import of people who have no password, with their invitations or a button for these. */
export function importedView(imported: Imported): View {
  const { report, invitable, invitations, hasApplications } = imported;
  const content = (
    <>
      <div class="notice" role="status">
        {importNotice(report)}
      </div>
      <Heading title="Invitations" parent={['Users', '/users']}>
        {!hasApplications && invitations.length > 0 && (
          <Link to="/applications/add" class="button">
            Next: add an application
          </Link>
        )}
      </Heading>
      {invitable.length > 0 && <InviteCard {...imported} />}
      {invitations.length > 0 && <InvitationList invitations={invitations} />}
    </>
  );
  return { title: 'Invitations', section: 'users', content };
}

function InviteCard({ invitable, canMail }: Imported): VNode {
  const { prefix } = useScreen();
  return (
    <Card title={`${counted(invitable.length, 'new user')} cannot sign in yet`}>
      <p>They have no password. {howInvited(canMail)}</p>
      <form method="post" action={`${prefix}/users/bulk`}>
        <input type="hidden" name="users" value={invitable.join()} />
        <button name="action" value="invite" class="primary">
          Invite {counted(invitable.length, 'user')}
        </button>
      </form>
    </Card>
  );
}
