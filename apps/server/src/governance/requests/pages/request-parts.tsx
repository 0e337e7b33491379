import type { Action, Resource } from '@rolebook/hypermedia';
import type { State } from '@rolebook/requests';
import { ActionForm, counted, Link, sentence, Table, Time } from '@rolebook/web';
import type { VNode } from 'preact';
import type { RequestDto } from '../request.assembler.js';

const REASON_SHOWN = 120;

const BADGES: Partial<Record<State, string>> = {
  pending: 'warning',
  approved: 'success',
  denied: 'danger',
};

export function StateBadge({ state }: { state: State }): VNode {
  return <span class={`badge ${BADGES[state] ?? ''}`}>{sentence(state)}</span>;
}

export function RequestTable({
  requests,
  empty,
}: {
  requests: readonly Resource<RequestDto>[];
  empty: string;
}): VNode {
  return (
    <Table
      rows={requests}
      empty={empty}
      columns={[
        {
          label: 'Request',
          cell: ({ data, links }) => (
            <Link to={links.self} class="name">
              {data.role.data.name} for {data.user.username}
            </Link>
          ),
        },
        { label: 'For', cell: ({ data }) => counted(data.hours, 'hour') },
        {
          label: 'Reason',
          cell: ({ data: { reason } }) =>
            reason.length > REASON_SHOWN
              ? `${reason.slice(0, REASON_SHOWN).toWellFormed()}…`
              : reason,
        },
        { label: 'State', cell: ({ data }) => <StateBadge state={data.state} /> },
        { label: 'Asked', cell: ({ data }) => <Time iso={data.createdAt} /> },
      ]}
    />
  );
}

export function AskForm({ action }: { action: Action }): VNode {
  const most = action.fields.find(({ name }) => name === 'hours')?.max;
  const wording = {
    hours: { hint: `From the approval on. Up to ${most}, or the role's own limit.` },
    reason: { multiline: true, hint: 'The approvers read it, and the audit trail keeps it.' },
  };
  return <ActionForm action={action} wording={wording} />;
}
