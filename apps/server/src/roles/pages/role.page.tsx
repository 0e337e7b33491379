import { Injectable } from '@nestjs/common';
import {
  memberQuery,
  parse,
  RolesService,
  type UserDetails,
  UsersService,
} from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import {
  ActionForm,
  Card,
  counted,
  Facts,
  type FormPage,
  Heading,
  idOf,
  Link,
  type Page,
  Table,
  Time,
  type View,
  type Visit,
} from '@rolebook/web';
import type { VNode } from 'preact';
import { HistoryCard } from '../../governance/audit/history.card.js';
import { Username } from '../../users/pages/user-table.js';
import { UserAssembler } from '../../users/user.assembler.js';
import type { UserDto } from '../../users/user.dto.js';
import { RoleAssembler } from '../role.assembler.js';
import type { RoleDto } from '../role.dto.js';
import { drawRoleGraph } from './role-graph.js';
import { graphAround } from './role-neighbourhood.js';
import { includeTags, permissionTags, removeColumn, ROLE_WORDING } from './role-parts.js';

const MEMBERS_SHOWN = 8;

@Injectable()
export class RolePage implements Page<Resource<RoleDto>>, FormPage {
  constructor(
    private readonly roles: RolesService,
    private readonly users: UsersService,
    private readonly assembler: RoleAssembler,
    private readonly userAssembler: UserAssembler,
    private readonly history: HistoryCard,
  ) {}

  async load(visit: Visit): Promise<View> {
    const role = await this.roles.get(visit.actor, idOf(visit));
    return this.show(this.assembler.toResource(role, visit.actor), visit);
  }

  async show(role: Resource<RoleDto>, { actor }: Visit): Promise<View> {
    const { data, links } = role;
    const { update, delete: remove } = role.actions();
    const subtitle = (
      <>
        {data.builtIn && <span class="badge">Built in</span>}{' '}
        {data.requiresSecondFactor && <span class="badge">Requires a second factor</span>}{' '}
        {data.provisioned && <span class="badge">Managed by SCIM</span>} {data.description}
      </>
    );
    const content = (
      <>
        <Heading title={data.name} subtitle={subtitle} parent={['Roles', '/roles']}>
          {links.access && (
            <Link to={links.access} class="button">
              Review access
            </Link>
          )}
          {remove && (
            <Link to={`${links.self}/delete`} class="button danger quiet">
              Delete…
            </Link>
          )}
        </Heading>
        <div class="columns">
          <Card title="Settings">
            {update ? (
              <ActionForm
                action={update}
                version={role.version?.()}
                wording={ROLE_WORDING}
                class="single"
              />
            ) : (
              <RoleFacts role={data} />
            )}
          </Card>
          {links.users && (await this.members(actor, role))}
        </div>
        <Card title="Inclusions">
          {await drawRoleGraph(graphAround(actor.catalog, data.id), data.id)}
        </Card>
        {await this.history.render('History', actor, { role: data.id })}
      </>
    );
    return { title: data.name, section: 'roles', content };
  }

  private async members(actor: UserDetails, role: Resource<RoleDto>): Promise<VNode> {
    const { id } = role.data;
    const page = await this.users.membersOf(
      actor,
      id,
      parse(memberQuery, { effective: 'true', size: MEMBERS_SHOWN }),
    );
    const how = ({ data }: Resource<UserDto>): VNode | string => {
      const end = data.roles.find((grant) => grant.data.id === id)?.data.expiresAt;
      if (end === undefined) return 'Through another role';
      return end === null ? (
        'Directly'
      ) : (
        <span>
          Until <Time iso={end} />
        </span>
      );
    };
    return (
      <Card title="Members" more={['All members', `${role.links.users}?effective=true`]}>
        <Table
          rows={this.userAssembler.toMembers(id, page, {}, actor).items}
          empty="No one holds this role."
          columns={[
            { label: 'User', cell: (user) => <Username user={user} /> },
            { label: 'Holds it', cell: how },
            removeColumn(),
          ]}
        />
        <ActionForm
          action={role.actions()['add-member']}
          wording={{ expiresAt: { hint: 'Leave it empty for no end.' } }}
          class="below"
        />
      </Card>
    );
  }
}

function RoleFacts({ role }: { role: RoleDto }): VNode {
  return (
    <Facts
      facts={[
        ['Permissions', permissionTags(role, Infinity) ?? 'None of its own'],
        ['Includes', includeTags(role, Infinity) ?? 'No other role'],
        [
          'Can be asked for',
          role.approvers &&
            `For up to ${counted(role.maxHours, 'hour')}. ${role.approvers.data.name} decides.`,
        ],
      ]}
    />
  );
}
