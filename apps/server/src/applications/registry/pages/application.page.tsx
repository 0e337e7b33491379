import { Injectable } from '@nestjs/common';
import {
  type Application,
  ApplicationsService,
  EntryCounter,
  loadProducts,
  type Product,
  LogoutOutbox,
} from '@rolebook/applications';
import { policy, USER, type UserDetails, UserReader } from '@rolebook/directory';
import { type Action, type Resource, withOverrides } from '@rolebook/hypermedia';
import { SiteAddress } from '@rolebook/settings';
import {
  type AnyView,
  Card,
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
import { ClientCard } from '../../oidc/client-card.js';
import { ApplicationAssembler, type ApplicationDto } from '../application.assembler.js';
import { ApplicationForm } from './application-form.js';
import { ClaimsCard } from './claims.card.js';
import { EntrantsCard, UserRoleWarning } from './entrants.card.js';

/** These come last in the form, next to the warning about USER. */
const ENTRY_FIELDS = ['requiresSecondFactor', 'roles'];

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
            {resource.links.access && (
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
    const product = products.find(({ name }) => name === application.product);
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
        {this.setupCard(application, product, replace)}
        {await this.signIns.ofApplication(application.id, actor)}
        <div class="columns">
          <div>
            <EntrantsCard application={application} counts={counts} catalog={actor.catalog} />
            {application.redirectUris.length > 0 && <ClaimsCard application={application} />}
            <ImageCard noun="icon" src={resource.links.icon} actions={resource.actions()} />
          </div>
          {update && (
            <Card title="Settings">
              <ApplicationForm
                action={settingsForm(update, products, serviceUser?.username)}
                version={resource.version?.()}
                exampleUrl={product?.exampleUrl}
                userRole={userRole}
              />
            </Card>
          )}
        </div>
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

  /** The application's fields say how it is connected. */
  private setupCard(
    application: Application,
    product: Product | undefined,
    replace: Action | undefined,
  ): VNode {
    if (application.redirectUris.length === 0) return this.gate.render(application);
    return (
      <ClientCard
        application={application}
        product={product}
        replace={replace}
        issuer={this.site.url}
      />
    );
  }
}

function settingsForm(
  update: Action,
  products: Product[],
  serviceUser: string | undefined,
): Action {
  const options = products.map(({ name }) => name);
  const fields = withOverrides(
    update.fields,
    ({ name }) => ({ product: { options }, serviceUser: { value: serviceUser ?? null } })[name],
  );
  return {
    ...update,
    fields: fields.toSorted((a, b) => ENTRY_FIELDS.indexOf(a.name) - ENTRY_FIELDS.indexOf(b.name)),
  };
}
