import { Injectable } from '@nestjs/common';
import type { Resource } from '@rolebook/hypermedia';
import { Card, type Page, Table, Time, type View, type Visit } from '@rolebook/web';
import type { VNode } from 'preact';
import { UserPart } from '../pages/user-part.js';
import type { AuthoritiesDto, AuthorityDto } from './authorities.dto.js';

@Injectable()
export class AuthoritiesPage implements Page<Resource<AuthoritiesDto>> {
  constructor(private readonly part: UserPart) {}

  show({ data }: Resource<AuthoritiesDto>, visit: Visit): Promise<View> {
    return this.part.view(
      'Authorities',
      <AuthoritiesCard title="Access, and why" authorities={data} />,
      visit,
    );
  }
}

export function AuthoritiesCard({
  title,
  authorities,
}: {
  title: string;
  authorities: AuthoritiesDto;
}): VNode {
  const rows = [
    ...authorities.roles.map((role) => ({
      label: <span class="tag">{role.name}</span>,
      why: reason(role, role.via.length === 1),
    })),
    ...authorities.permissions.map((permission) => ({
      label: <code>{permission.name}</code>,
      why: reason(permission, false),
    })),
  ];
  return (
    <Card title={title}>
      <Table
        rows={rows}
        empty="No role and no permission."
        columns={[
          { label: 'Holds', cell: (row) => row.label },
          { label: 'Through', cell: (row) => row.why },
        ]}
      />
    </Card>
  );
}

function reason({ via, expiresAt }: AuthorityDto, isDirect: boolean): VNode {
  return (
    <span>
      {isDirect ? 'A direct grant' : via.join(' → ')}
      {expiresAt && (
        <span class="hint">
          , until <Time iso={expiresAt} />
        </span>
      )}
    </span>
  );
}
