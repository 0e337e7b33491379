import { Injectable } from '@nestjs/common';
import { asCollection, type Collection, type Resource } from '@rolebook/hypermedia';
import {
  ActionButton,
  ActionForm,
  Card,
  Link,
  type Page,
  Pager,
  Table,
  Time,
  type View,
  type Visit,
} from '@rolebook/web';
import type { VNode } from 'preact';
import { UserPart } from '../pages/user-part.js';
import type { GrantDto } from '../role-refs/role-ref.dto.js';

const ROWS_ON_USER = 30;

type Grants = Collection<GrantDto> | Resource<GrantDto>;

@Injectable()
export class GrantsPage implements Page<Grants> {
  constructor(private readonly part: UserPart) {}

  show(grants: Grants, visit: Visit): Promise<View> {
    return this.part.view('Grants', <GrantsCard grants={asCollection(grants)} />, visit);
  }
}

export function GrantsCard({
  grants,
  primaryId,
}: {
  grants: Collection<GrantDto>;
  primaryId?: number;
}): VNode {
  const role = ({ data, links }: Resource<GrantDto>): VNode => (
    <span>
      <Link to={links.role} class="tag">
        {data.name}
      </Link>{' '}
      {data.id === primaryId && <span class="badge">Main</span>}
    </span>
  );
  const revoke = (grant: Resource<GrantDto>): VNode => (
    <ActionButton
      action={grant.actions().revoke}
      subject={grant.data.name}
      class="small danger quiet"
    />
  );
  return (
    <Card title="Roles">
      <Table
        rows={grants.items}
        limit={primaryId === undefined ? undefined : ROWS_ON_USER}
        advice={<Link to={grants.links.self}>All roles</Link>}
        empty="There is no role on this page."
        columns={[
          { label: 'Role', cell: role },
          {
            label: 'Ends',
            cell: ({ data }) => (data.expiresAt ? <Time iso={data.expiresAt} /> : 'Never'),
          },
          { label: 'Actions', isActions: true, cell: revoke },
        ]}
      />
      <Pager collection={grants} />
      <ActionForm
        action={grants.actions().grant}
        wording={{ expiresAt: { hint: 'Leave it empty for no end.' } }}
        class="below"
      />
    </Card>
  );
}
