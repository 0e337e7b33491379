import { Injectable } from '@nestjs/common';
import {
  type Application,
  ApplicationCatalog,
  ApplicationsService,
  EntryCounter,
  isOnlyService,
  loadProducts,
  LogoutOutbox,
} from '@rolebook/applications';
import { policy, USER, type UserDetails, UserReader } from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import { SiteAddress } from '@rolebook/settings';
import {
  type AnyView,
  type FormPage,
  counted,
  Heading,
  idOf,
  ImageCard,
  Link,
  type Page,
  translatedUnlessAdmin,
  type Visit,
} from '@rolebook/web';
import type { VNode } from 'preact';
import { SignInCards } from '../../../governance/sign-ins/sign-in-cards.js';
import { GateCard } from '../../gate/gate.card.js';
import { ApplicationAssembler, type ApplicationDto } from '../application.assembler.js';
import { SetupCards } from '../setup/setup-cards.js';
import { apiNames } from './application-form.js';
import { ClaimsCard } from './claims.card.js';
import { EntrantsCard, UserRoleWarning } from './entrants.card.js';
import { SettingsCard } from './settings.card.js';

@Injectable()
export class ApplicationPage implements Page<Resource<ApplicationDto>>, FormPage {
  constructor(
    private readonly applications: ApplicationsService,
    private readonly assembler: ApplicationAssembler,
    private readonly site: SiteAddress,
    private readonly gate: GateCard,
    private readonly counter: EntryCounter,
    private readonly signIns: SignInCards,
    private readonly logouts: LogoutOutbox,
    private readonly users: UserReader,
    private readonly catalog: ApplicationCatalog,
  ) {}

  show(_application: Resource<ApplicationDto>, visit: Visit): Promise<AnyView> {
    return this.load(visit);
  }

  async load(visit: Visit): Promise<AnyView> {
    const { actor } = visit;
    const application = await this.applications.get(actor, idOf(visit));
    const resource = await this.assembler.toResource({ application }, actor);
    const { delete: remove } = resource.actions();
    const cards = policy.beAdmin(actor).allowed && (await this.cards(application, resource, actor));
    return translatedUnlessAdmin(actor, (t) => {
      const content = (
        <>
          <Heading
            title={application.title}
            subtitle={application.url && <a href={application.url}>{application.url}</a>}
            parent={[t('Applications'), '/applications']}
          >
            {resource.links.access && !isOnlyService(application) && (
              <Link to={resource.links.access} class="button">
                Review access
              </Link>
            )}
            {remove && (
              <Link to={`${resource.links.self}/delete`} class="button danger quiet">
                Delete…
              </Link>
            )}
          </Heading>
          {cards}
        </>
      );
      return { title: application.title, section: 'applications', content };
    });
  }

  private async cards(
    application: Application,
    resource: Resource<ApplicationDto>,
    actor: UserDetails,
  ): Promise<VNode> {
    const { update, 'replace-secret': replace } = resource.actions();
    const roleIds = application.roles.map(({ id }) => id);
    const [products, counts, userRole, undelivered, [serviceUser]] = await Promise.all([
      loadProducts(),
      this.counter.count(actor, roleIds, application.requiresSecondFactor),
      this.counter.count(actor, [USER]),
      this.logouts.undelivered(application.id),
      this.users.byIds(application.serviceUser ? [application.serviceUser] : []),
    ]);
    const all = await this.catalog.all();
    const getsClaims =
      application.redirectUris.length > 0 ||
      application.deviceFlow ||
      application.audience !== null;
    const settings = update && (
      <SettingsCard
        application={application}
        update={update}
        version={resource.version?.()}
        products={products}
        apis={apiNames(all)}
        username={serviceUser?.username}
        userRole={userRole}
      />
    );
    return (
      <>
        {this.sharesHost(application) && (
          <p class="notice warning">
            This application has the same host name as this site. Browsers send it people's session
            cookies, whatever the port, so it can act as them. That is fine for a trial. For real
            use, give it a host name of its own.
          </p>
        )}
        {undelivered && (
          <p class="notice warning">
            This application has not taken {counted(undelivered.count, 'logout')} at its
            back-channel logout URI, so those sessions may still be open. {undelivered.lastError}
          </p>
        )}
        <UserRoleWarning application={application} counts={counts} />
        <SetupCards
          application={application}
          all={all}
          product={products.find(({ name }) => name === application.product)}
          serviceUser={serviceUser}
          replace={replace}
          issuer={this.site.url}
        />
        {mayUseGate(application) && this.gate.render(application)}
        {isOnlyService(application) ? (
          settings
        ) : (
          <>
            {await this.signIns.ofApplication(application.id, actor)}
            <div class="columns">
              <div>
                <EntrantsCard application={application} counts={counts} catalog={actor.catalog} />
                {getsClaims && <ClaimsCard application={application} />}
                <ImageCard noun="icon" src={resource.links.icon} actions={resource.actions()} />
              </div>
              {settings}
            </div>
          </>
        )}
      </>
    );
  }

  private sharesHost({ url, redirectUris }: Application): boolean {
    const own = URL.parse(this.site.url ?? '')?.hostname;
    return (
      own !== undefined &&
      [url ?? '', ...redirectUris].some((uri) => URL.parse(uri)?.hostname === own)
    );
  }
}

/** With no other way to connect, an application is a site behind a proxy. */
function mayUseGate({
  redirectUris,
  url,
  audience,
  serviceUser,
  deviceFlow,
}: Application): boolean {
  return redirectUris.length === 0 && Boolean(url || audience || (!serviceUser && !deviceFlow));
}
