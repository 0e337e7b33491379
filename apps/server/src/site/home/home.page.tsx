import { Injectable } from '@nestjs/common';
import { AppearanceCache, imagePath } from '@rolebook/appearance';
import { ApplicationCatalog, enter } from '@rolebook/applications';
import {
  DAY_MS,
  formatIso,
  GrantsService,
  parse,
  type UserDetails,
  userQuery,
  UsersService,
} from '@rolebook/directory';
import { type Resource, withQuery } from '@rolebook/hypermedia';
import {
  type AnyView,
  Card,
  Heading,
  InEnglish,
  Link,
  type Page,
  Table,
  Time,
  translated,
  type Visit,
} from '@rolebook/web';
import type { VNode } from 'preact';
import { ApplicationTiles } from '../../applications/registry/pages/application-parts.js';
import { HistoryCard } from '../../governance/audit/history.card.js';
import { rolesToAskFor } from '../../governance/requests/entry-roles.js';
import { RequestCards } from '../../governance/requests/pages/request-cards.js';
import { AuthoritiesCard } from '../../users/grants/authority-parts.js';
import { GrantAssembler } from '../../users/grants/grant.assembler.js';
import { UserAssembler } from '../../users/user.assembler.js';
import { AskableApplications } from './askable-applications.js';
import { FirstStepsCard } from './first-steps.card.js';

const SOON_DAYS = 14;
const ROWS = 8;
const UNSEEN_DAYS = 90;

@Injectable()
export class HomePage implements Page<Resource> {
  constructor(
    private readonly users: UsersService,
    private readonly grants: GrantsService,
    private readonly userAssembler: UserAssembler,
    private readonly grantAssembler: GrantAssembler,
    private readonly applications: ApplicationCatalog,
    private readonly requests: RequestCards,
    private readonly appearance: AppearanceCache,
    private readonly history: HistoryCard,
    private readonly firstSteps: FirstStepsCard,
  ) {}

  async show({ links }: Resource, visit: Visit): Promise<AnyView> {
    const { actor } = visit;
    const firstSteps = await this.firstSteps.render(visit);
    const requests = await this.requests.pendingFor(actor);
    const applications = await this.applications.all();
    const askable = applications.filter(
      (application) => rolesToAskFor(actor, application).length > 0,
    );
    const open = applications.filter(
      (application) => application.url && enter(actor, application).allowed,
    );
    const tiles = open.map((application) => ({
      ...application,
      icon: imagePath(this.appearance.latest, application),
    }));
    const userCounts = links.users && (await this.userCounts(actor));
    const endingSoon = links.users && (await this.endingSoon(actor));
    const history = await this.history.render('Recent changes', actor, {});
    return translated((t) => {
      const content = (
        <>
          <Heading title={t('Hello, {name}', { name: actor.firstName ?? actor.username })} />
          {firstSteps && <InEnglish>{firstSteps}</InEnglish>}
          {requests}
          {tiles.length > 0 && (
            <section aria-label={t('Your applications')}>
              <ApplicationTiles applications={tiles} />
            </section>
          )}
          {askable.length > 0 && <AskableApplications applications={askable} />}
          <div class="counts">
            {userCounts}
            {links.roles && (
              <Count to={links.roles} label={t('Roles')} count={actor.catalog.roles.length} />
            )}
            <Count
              to="/me"
              label={t('Roles you hold')}
              count={actor.authorities.roleNames.length}
            />
          </div>
          {endingSoon ? (
            <InEnglish>{endingSoon}</InEnglish>
          ) : (
            <AuthoritiesCard
              title={t('Your access')}
              authorities={this.grantAssembler.toAuthorities(actor.id, actor.authorities)}
            />
          )}
          {history}
        </>
      );
      return { title: t('Home'), section: 'self', content };
    });
  }

  private async userCounts(actor: UserDetails): Promise<VNode> {
    const day = formatIso(Date.now() - UNSEEN_DAYS * DAY_MS).slice(0, 10);
    const filters: [label: string, filter: Record<string, string>][] = [
      ['Users', {}],
      ['Disabled users', { enabled: 'false' }],
      ['With no second factor', { enabled: 'true', hasSecondFactor: 'false' }],
      [
        `Not seen for ${UNSEEN_DAYS} days`,
        { enabled: 'true', notSeenSince: day, createdBefore: day },
      ],
    ];
    const counts = filters.map(async ([label, filter]) => {
      const { totals } = await this.users.list(
        actor,
        parse(userQuery, { ...filter, size: 1, page: 0 }),
      );
      return (
        <Count
          key={label}
          to={withQuery('/users', filter)}
          label={label}
          count={totals?.totalElements ?? 0}
          lang="en"
        />
      );
    });
    return <>{await Promise.all(counts)}</>;
  }

  private async endingSoon(actor: UserDetails): Promise<VNode> {
    const ending = await this.grants.endingSoon(actor, Date.now() + SOON_DAYS * DAY_MS, ROWS);
    const rows = ending.map((entry) => ({
      user: this.userAssembler.toResource(entry.user, actor),
      grant: this.grantAssembler.toResource(entry, actor),
    }));
    return (
      <Card title="Grants that end soon">
        <Table
          rows={rows}
          empty={`No grant ends in the next ${SOON_DAYS} days.`}
          columns={[
            {
              label: 'User',
              cell: ({ user }) => <Link to={user.links.self}>{user.data.username}</Link>,
            },
            {
              label: 'Role',
              cell: ({ grant }) => (
                <Link to={grant.links.role} class="tag">
                  {grant.data.name}
                </Link>
              ),
            },
            {
              label: 'Ends',
              cell: ({ grant: { data } }) => data.expiresAt && <Time iso={data.expiresAt} />,
            },
          ]}
        />
      </Card>
    );
  }
}

interface CountProps {
  to: string;
  label: string;
  count: number;
  lang?: 'en';
}

function Count({ to, label, count, lang }: CountProps): VNode {
  return (
    <Link to={to} class="card count" lang={lang}>
      <strong>{count.toLocaleString('en')}</strong>
      {label}
    </Link>
  );
}
