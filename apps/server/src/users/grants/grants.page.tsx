import { Injectable } from '@nestjs/common';
import { asCollection, type Collection, type Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import {
  ActionButton,
  ActionForm,
  type AnyView,
  Card,
  InEnglish,
  Link,
  type Page,
  Pager,
  Table,
  Time,
  useText,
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

  show(grants: Grants, visit: Visit): Promise<AnyView> {
    return this.part.view(
      translatable('Grants'),
      <GrantsCard grants={asCollection(grants)} />,
      visit,
    );
  }
}

export function GrantsCard({
  grants,
  primaryId,
}: {
  grants: Collection<GrantDto>;
  primaryId?: number;
}): VNode {
  const t = useText();

  const role = ({ data, links }: Resource<GrantDto>): VNode => (
    <span>
      <Link to={links.role} class="tag">
        {data.name}
      </Link>{' '}
      {data.id === primaryId && <span class="badge">{t('Main')}</span>}
    </span>
  );
  const revoke = (grant: Resource<GrantDto>): VNode => (
    <ActionButton
      action={grant.actions().revoke}
      subject={grant.data.name}
      class="small danger quiet"
    />
  );
  const { grant: action } = grants.actions();
  return (
    <Card title={t('Roles')}>
      <Table
        rows={grants.items}
        limit={primaryId === undefined ? undefined : ROWS_ON_USER}
        advice={<Link to={grants.links.self}>{t('All roles')}</Link>}
        empty={t('There is no role on this page.')}
        columns={[
          { label: t('Role'), cell: role },
          {
            label: t('Ends'),
            cell: ({ data }) => (data.expiresAt ? <Time iso={data.expiresAt} /> : t('Never')),
          },
          { label: t('Actions'), isActions: true, cell: revoke },
        ]}
      />
      <Pager collection={grants} />
      {action && (
        <InEnglish>
          <ActionForm
            action={action}
            wording={{ expiresAt: { hint: 'Leave it empty for no end.' } }}
            class="below"
          />
        </InEnglish>
      )}
    </Card>
  );
}
