import type { Outcome } from '@rolebook/credentials';
import type { Reason } from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import type { Translate } from '@rolebook/languages';
import { Table, Time, useText } from '@rolebook/web';
import type { VNode } from 'preact';
import { describeBrowser } from '../../sign-in/sessions/sessions.page.js';
import type { SignInDto } from './sign-in.assembler.js';

const BADGES: Record<Outcome, string> = {
  succeeded: 'success',
  failed: 'danger',
  refused: 'warning',
};

interface Props {
  entries: readonly Resource<SignInDto>[];
  /** The column that would say the same in every row. */
  without?: 'user' | 'application';
}

export function SignInTable({ entries, without }: Props): VNode {
  const t = useText();

  const user = {
    label: t('Who'),
    cell: (entry: SignInDto) => <span class="name">{entry.user?.username ?? '—'}</span>,
  };
  const application = {
    label: t('Application'),
    cell: (entry: SignInDto) => entry.application?.title ?? '—',
  };
  const browser = ({ userAgent }: SignInDto): VNode => (
    <span title={userAgent ?? undefined}>{userAgent ? describeBrowser(userAgent, t) : '—'}</span>
  );
  return (
    <Table
      rows={entries.map(({ data }) => data)}
      empty={t('No sign-in is on record.')}
      columns={[
        { label: t('Outcome'), cell: (entry) => <Result entry={entry} /> },
        ...(without === 'user' ? [] : [user]),
        ...(without === 'application' ? [] : [application]),
        { label: t('Address'), cell: ({ address }) => address ?? '—' },
        { label: t('Browser'), cell: browser },
        { label: t('When'), cell: ({ at }) => <Time iso={at} /> },
      ]}
    />
  );
}

export function outcomeLabels(t: Translate): Record<Outcome, string> {
  return { succeeded: t('Succeeded'), failed: t('Failed'), refused: t('Refused') };
}

function Result({ entry: { outcome, reason, count } }: { entry: SignInDto }): VNode {
  const t = useText();
  return (
    <span>
      <span class={`badge ${BADGES[outcome]}`}>{outcomeLabels(t)[outcome]}</span>{' '}
      {reason && (reasonLabels(t)[reason] ?? <code>{reason}</code>)}{' '}
      {count > 1 && <span class="hint">{t('{count, number} times', { count })}</span>}
    </span>
  );
}

function reasonLabels(t: Translate): Partial<Record<Reason['code'], string>> {
  return {
    'wrong-credentials': t('Wrong username or password'),
    'wrong-password': t('Wrong username or password'),
    'wrong-code': t('Wrong code'),
    'wrong-passkey': t('Passkey not accepted'),
    'too-many-sign-ins': t('Too many attempts'),
    'application-needs-role': t('A role is missing'),
    'application-needs-second-factor': t('A second factor is missing'),
    'enrolment-needed': t('A second factor is missing'),
    'email-not-verified': t('Email not verified'),
    'email-outside-domains': t('Email outside the domains'),
    'no-user-for-account': t('No such user'),
    'link-from-account': t('Account not linked'),
    'user-linked-to-another-account': t('Account not linked'),
    'user-disabled': t('User disabled'),
    'wrong-client-secret': t('Wrong client secret'),
    'missing-client-secret': t('No client secret'),
    'unexpected-client-secret': t('A secret from a public client'),
    'unregistered-redirect-uri': t('Unregistered redirect URI'),
    'changed-redirect-uri': t('Changed redirect URI'),
  };
}
