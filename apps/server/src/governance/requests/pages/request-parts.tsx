import type { Action, Resource } from '@rolebook/hypermedia';
import type { Translate } from '@rolebook/languages';
import type { State } from '@rolebook/requests';
import { ActionForm, Link, Table, Time, useText } from '@rolebook/web';
import type { VNode } from 'preact';
import type { RequestDto } from '../request.assembler.js';

const REASON_SHOWN = 120;

const BADGES: Partial<Record<State, string>> = {
  pending: 'warning',
  approved: 'success',
  denied: 'danger',
};

export function stateText(t: Translate, state: State): string {
  return {
    pending: t('Pending'),
    approved: t('Approved'),
    denied: t('Denied'),
    withdrawn: t('Withdrawn'),
    lapsed: t('Lapsed'),
  }[state];
}

export function hoursText(t: Translate, count: number): string {
  return t('{count, plural, one {# hour} other {# hours}}', { count });
}

export function requestTitle(t: Translate, { role, user }: RequestDto): string {
  return t('{role} for {username}', { role: role.data.name, username: user.username });
}

export function StateBadge({ state }: { state: State }): VNode {
  const t = useText();

  return <span class={`badge ${BADGES[state] ?? ''}`}>{stateText(t, state)}</span>;
}

export function RequestTable({
  requests,
  empty,
}: {
  requests: readonly Resource<RequestDto>[];
  empty: string;
}): VNode {
  const t = useText();

  return (
    <Table
      rows={requests}
      empty={empty}
      columns={[
        {
          label: t('Request'),
          cell: ({ data, links }) => (
            <Link to={links.self} class="name">
              {requestTitle(t, data)}
            </Link>
          ),
        },
        { label: t('For'), cell: ({ data }) => hoursText(t, data.hours) },
        {
          label: t('Reason'),
          cell: ({ data: { reason } }) =>
            reason.length > REASON_SHOWN
              ? `${reason.slice(0, REASON_SHOWN).toWellFormed()}…`
              : reason,
        },
        { label: t('State'), cell: ({ data }) => <StateBadge state={data.state} /> },
        { label: t('Asked'), cell: ({ data }) => <Time iso={data.createdAt} /> },
      ]}
    />
  );
}

export function AskForm({ action }: { action: Action }): VNode {
  const t = useText();

  const most = action.fields.find(({ name }) => name === 'hours')?.max ?? 1;
  const wording = {
    hours: { hint: t("From the approval on. Up to {most}, or the role's own limit.", { most }) },
    reason: { multiline: true, hint: t('The approvers read it, and the audit trail keeps it.') },
  };
  return <ActionForm action={action} wording={wording} />;
}
