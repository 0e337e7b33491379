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
  type AnyView,
  Card,
  Facts,
  type FormPage,
  Heading,
  idOf,
  InEnglish,
  Link,
  type Page,
  Table,
  Time,
  translatedUnlessAdmin,
  useText,
  type Visit,
  withPreview,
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

  async load(visit: Visit): Promise<AnyView> {
    const role = await this.roles.get(visit.actor, idOf(visit));
    return this.show(this.assembler.toResource(role, visit.actor), visit);
  }

  async show(role: Resource<RoleDto>, { actor }: Visit): Promise<AnyView> {
    const { data, links } = role;
    const { update, delete: remove } = role.actions();
    const members = links.users && (await this.members(actor, role));
    const graph = await drawRoleGraph(graphAround(actor.catalog, data.id), data.id);
    const history = await this.history.render('History', actor, { role: data.id });
    return translatedUnlessAdmin(actor, (t) => {
      const subtitle = (
        <>
          {data.builtIn && <span class="badge">{t('Built in')}</span>}{' '}
          {data.requiresSecondFactor && <span class="badge">{t('Requires a second factor')}</span>}{' '}
          {data.provisioned && <span class="badge">{t('Managed by SCIM')}</span>} {data.description}
        </>
      );
      const content = (
        <>
          <Heading title={data.name} subtitle={subtitle} parent={[t('Roles'), '/roles']}>
            {links.access && (
              <Link to={links.access} class="button" lang="en">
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
            <Card title={t('Settings')}>
              {update ? (
                <ActionForm
                  action={withPreview(update)}
                  version={role.version?.()}
                  wording={ROLE_WORDING}
                  class="single"
                />
              ) : (
                <RoleFacts role={data} />
              )}
            </Card>
            {members && <InEnglish>{members}</InEnglish>}
          </div>
          <Card title={t('Inclusions')}>{graph}</Card>
          {history}
        </>
      );
      return { title: data.name, section: 'roles', content };
    });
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
  const t = useText();

  return (
    <Facts
      facts={[
        [t('Permissions'), permissionTags(role, Infinity) ?? t('None of its own')],
        [t('Includes'), includeTags(role, Infinity) ?? t('No other role')],
        [
          t('Can be asked for'),
          role.approvers &&
            t('For up to {hours, plural, one {# hour} other {# hours}}. {role} decides.', {
              hours: role.maxHours,
              role: role.approvers.data.name,
            }),
        ],
      ]}
    />
  );
}
