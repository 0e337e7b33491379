import { Injectable } from '@nestjs/common';
import { type Application, ApplicationsService } from '@rolebook/applications';
import { policy, type RoleCatalog } from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import { SiteAddress } from '@rolebook/settings';
import {
  ActionForm,
  Card,
  type FormPage,
  Heading,
  idOf,
  Link,
  type Page,
  Table,
  type View,
  type Visit,
} from '@rolebook/web';
import type { VNode } from 'preact';
import { GateCard } from '../../gate/gate.card.js';
import { ClientCard } from '../../oidc/client-card.js';
import { ApplicationAssembler, type ApplicationDto } from '../application.assembler.js';
import { APPLICATION_WORDING } from './application-parts.js';

@Injectable()
export class ApplicationPage implements Page<Resource<ApplicationDto>>, FormPage {
  constructor(
    private readonly applications: ApplicationsService,
    private readonly assembler: ApplicationAssembler,
    private readonly site: SiteAddress,
    private readonly gate: GateCard,
  ) {}

  show(_application: Resource<ApplicationDto>, visit: Visit): Promise<View> {
    return this.load(visit);
  }

  async load(visit: Visit): Promise<View> {
    const { actor } = visit;
    const application = await this.applications.get(actor, idOf(visit));
    const resource = this.assembler.toResource({ application }, actor);
    const { update, delete: remove, 'replace-secret': replace } = resource.actions();
    const content = (
      <>
        <Heading
          title={application.title}
          subtitle={application.url && <a href={application.url}>{application.url}</a>}
          parent={['Applications', '/applications']}
        >
          {remove && (
            <Link to={`${resource.links.self}/delete`} class="button danger quiet">
              Delete…
            </Link>
          )}
        </Heading>
        {policy.beAdmin(actor).allowed && (
          <>
            <ClientCard application={application} replace={replace} issuer={this.site.url} />
            {this.gate.render(application)}
            <div class="columns">
              {update && (
                <Card title="Definition">
                  <ActionForm
                    action={update}
                    version={resource.version?.()}
                    wording={APPLICATION_WORDING}
                    class="single"
                  />
                </Card>
              )}
              <Entrants application={application} catalog={actor.catalog} />
            </div>
          </>
        )}
      </>
    );
    return { title: application.title, section: 'applications', content };
  }
}

function Entrants({
  application,
  catalog,
}: {
  application: Application;
  catalog: RoleCatalog;
}): VNode {
  const rows = application.roles.flatMap((named) =>
    [...catalog.givers(named.id)]
      .flatMap((id) => catalog.byId(id) ?? [])
      .map((role) => ({ role, named })),
  );
  return (
    <Card title="Who may enter, and why">
      <Table
        rows={rows}
        limit={50}
        empty="Every enabled user, since it names no role."
        columns={[
          {
            label: 'Holders of',
            cell: ({ role }) => (
              <Link to={`/roles/${role.id}`} class="tag">
                {role.name}
              </Link>
            ),
          },
          {
            label: 'Because',
            cell: ({ role, named }) =>
              role.id === named.id ? 'It is named here' : `It includes ${named.name}`,
          },
          {
            label: 'People',
            cell: ({ role }) => (
              <Link to={`/roles/${role.id}/users?enabled=true`}>
                Members<span class="unseen"> of {role.name}</span>
              </Link>
            ),
          },
        ]}
      />
      {application.requiresSecondFactor && (
        <p class="footer hint">Only those of them who have a second factor.</p>
      )}
    </Card>
  );
}
