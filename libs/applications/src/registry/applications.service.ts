import { Injectable } from '@nestjs/common';
import {
  Database,
  findPage,
  isIn,
  type Page,
  type PageRequest,
  type Transaction,
} from '@rolebook/database';
import {
  type Actor,
  enforce,
  type ExpectedVersions,
  type FreshActor,
  NamesRole,
  type Phrase,
  policy,
  Refusal,
  requireVersion,
  type RoleCatalog,
  RoleCatalogCache,
  RoleResolver,
  withFreshActor,
} from '@rolebook/directory';
import { digestOf, newSecret } from '@rolebook/passwords';
import type { EntityManager } from 'typeorm';
import { referencesTo } from './api-references.js';
import { ApplicationEditor } from './application-editor.js';
import { ApplicationCatalog, readApplications } from './application-catalog.js';
import { blankApplication } from './application-edits.js';
import { ApplicationWriter } from './application-writer.js';
import {
  type Application,
  applicationVersion,
  isOnlyService,
  namedRoles,
} from './application.entity.js';
import type { ApplicationChanges, NewApplication } from './application.schemas.js';
import { enter } from './entry.js';
import { freeName, requireProduct } from './product-defaults.js';

/** What PUT clears. Released clients send none of the newer fields, so those are left alone. */
const BLANK = {
  title: null,
  url: null,
  roles: null,
  requiresSecondFactor: false,
  redirectUris: null,
  postLogoutRedirectUris: null,
  public: false,
};

export interface RegisteredApplication {
  application: Application;
  /** Known only when it is made. */
  secret?: string;
}

@Injectable()
export class ApplicationsService {
  constructor(
    private readonly database: Database,
    private readonly catalog: ApplicationCatalog,
    private readonly roles: RoleCatalogCache,
    private readonly writer: ApplicationWriter,
    private readonly editor: ApplicationEditor,
  ) {}

  @NamesRole()
  async naming(
    manager: EntityManager,
    roleCatalog: RoleCatalog,
    roleId: number,
  ): Promise<Phrase[]> {
    const applications = await readApplications(manager, roleCatalog);
    return applications
      .filter((application) => namedRoles(application).some(({ id }) => id === roleId))
      .map(({ name }): Phrase => ({ code: 'named-application', name }));
  }

  async list(actor: Actor, query: PageRequest): Promise<Page<Application>> {
    const visible = new Map(
      (await this.catalog.all())
        .filter((application) => isVisible(actor, application))
        .map((application) => [application.id, application]),
    );
    const listing = {
      from: 'applications',
      id: 'id',
      conditions: [isIn('id', [...visible.keys()])],
      sortKeys: { name: { column: 'name', unique: true } },
    };
    const page = await findPage(this.database.reader, listing, query);
    return { ...page, items: page.items.flatMap((id) => visible.get(id) ?? []) };
  }

  async get(actor: Actor, id: number): Promise<Application> {
    const application = await this.catalog.byId(id);
    if (!application || !isVisible(actor, application)) throw Refusal.notFound('application');
    return application;
  }

  create(caller: Actor, input: NewApplication): Promise<RegisteredApplication> {
    return this.administer(caller, async (tx, actor, resolver) => {
      const others = await readApplications(tx.manager, resolver.catalog);
      const product = input.product ? await requireProduct(input.product) : undefined;
      const name = input.name ?? freeName(product?.name ?? '', others);
      const blank = blankApplication(tx.next('applications'), name, input.clientId ?? name);
      const title = input.title ?? product?.title;
      const draft = await this.editor.edit(tx, blank, { ...input, title }, resolver, others);
      const needsSecret = !draft.public && !draft.secretHash;
      const registered = needsSecret ? withNewSecret(draft) : { application: draft };
      await this.writer.save(tx, actor, undefined, registered.application);
      return registered;
    });
  }

  replace(
    caller: Actor,
    id: number,
    input: ApplicationChanges,
    expected: ExpectedVersions,
  ): Promise<Application> {
    const claims = input.claims && { ...input.claims, keepsOthers: false };
    return this.patch(caller, id, { ...BLANK, ...input, claims }, expected);
  }

  patch(
    caller: Actor,
    id: number,
    changes: ApplicationChanges,
    expected: ExpectedVersions,
  ): Promise<Application> {
    return this.administer(caller, async (tx, actor, resolver) => {
      const all = await readApplications(tx.manager, resolver.catalog);
      const before = applicationIn(all, id);
      requireVersion(expected, applicationVersion(before), 'application');
      const after = await this.editor.edit(tx, before, changes, resolver, all);
      if (before.audience && !after.audience) await this.withdrawApi(tx, actor, all, id);
      await this.writer.save(tx, actor, before, after);
      return after;
    });
  }

  replaceSecret(caller: Actor, id: number): Promise<RegisteredApplication> {
    return this.administer(caller, async (tx, actor, { catalog }) => {
      const before = applicationIn(await readApplications(tx.manager, catalog), id);
      if (before.public) throw new Refusal('conflict', { code: 'public-client' });
      const registered = withNewSecret(before);
      await this.writer.save(tx, actor, before, registered.application);
      return registered;
    });
  }

  remove(caller: Actor, id: number, expected: ExpectedVersions): Promise<void> {
    return this.administer(caller, async (tx, actor, { catalog }) => {
      const all = await readApplications(tx.manager, catalog);
      const application = applicationIn(all, id);
      requireVersion(expected, applicationVersion(application), 'application');
      await this.withdrawApi(tx, actor, all, id);
      await this.writer.remove(tx, actor, application);
    });
  }

  /** Takes an API out of the other applications' `apis`. */
  private async withdrawApi(
    tx: Transaction,
    actor: FreshActor,
    all: readonly Application[],
    apiId: number,
  ): Promise<void> {
    const others = all.filter(({ id }) => id !== apiId);
    for (const client of others.filter(({ apiIds }) => apiIds.includes(apiId)))
      await this.writer.save(tx, actor, client, {
        ...client,
        ...referencesTo(client.apiIds, others),
      });
  }

  private administer<T>(
    caller: Actor,
    work: (tx: Transaction, actor: FreshActor, resolver: RoleResolver) => Promise<T>,
  ): Promise<T> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        enforce(policy.administer(actor));
        return work(tx, actor, new RoleResolver(await this.roles.within(tx), tx, actor));
      }),
    );
  }
}

function isVisible(actor: Actor, application: Application): boolean {
  return (
    policy.beAdmin(actor).allowed ||
    (!isOnlyService(application) && enter(actor, application).allowed)
  );
}

function applicationIn(all: readonly Application[], id: number): Application {
  const application = all.find((candidate) => candidate.id === id);
  if (!application) throw Refusal.notFound('application');
  return application;
}

export function withNewSecret(application: Application): RegisteredApplication {
  const secret = newSecret();
  return { application: { ...application, secretHash: digestOf(secret) }, secret };
}
