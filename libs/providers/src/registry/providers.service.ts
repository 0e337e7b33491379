import { Injectable } from '@nestjs/common';
import {
  Database,
  findEntityPage,
  type Page,
  type PageRequest,
  type Transaction,
  Vault,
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
import type { EntityManager } from 'typeorm';
import { Identity } from '../model/identity.entity.js';
import { Provider } from '../model/provider.entity.js';
import {
  blankProvider,
  editedProvider,
  namedRoleIds,
  providerVersion,
  withGroupRole,
  withoutGroupRole,
} from './provider-edits.js';
import { ProviderWriter } from './provider-writer.js';
import type { GroupRole, NewProvider, ProviderChanges } from './provider.schemas.js';

/** What PUT puts back to its default. It keeps `kind` and `issuer`, on which the links depend. */
const BLANK = {
  title: null,
  enabled: true,
  domains: null,
  organization: null,
  createUsers: false,
  roles: null,
  groupRoles: null,
  trustsSecondFactor: false,
};

@Injectable()
export class ProvidersService {
  constructor(
    private readonly database: Database,
    private readonly roles: RoleCatalogCache,
    private readonly writer: ProviderWriter,
    private readonly vault: Vault,
  ) {}

  @NamesRole()
  async naming(manager: EntityManager, _catalog: RoleCatalog, roleId: number): Promise<Phrase[]> {
    return (await manager.find(Provider, { order: { id: 'ASC' } }))
      .filter((provider) => namedRoleIds(provider).includes(roleId))
      .map(({ name }): Phrase => ({ code: 'named-provider', name }));
  }

  list(actor: Actor, query: PageRequest): Promise<Page<Provider>> {
    enforce(policy.beAdmin(actor));
    const listing = {
      from: 'providers',
      id: 'id',
      conditions: [],
      sortKeys: { name: { column: 'name', unique: true } },
    };
    return findEntityPage(this.database.reader.getRepository(Provider), listing, query);
  }

  get(actor: Actor, id: number): Promise<Provider> {
    enforce(policy.beAdmin(actor));
    return findProvider(this.database.reader, id);
  }

  countLinks(actor: Actor, id: number): Promise<number> {
    enforce(policy.beAdmin(actor));
    return this.database.scanner.countBy(Identity, { providerId: id });
  }

  create(caller: Actor, input: NewProvider): Promise<Provider> {
    return this.administer(caller, async (tx, actor, resolver) => {
      const blank = blankProvider(tx.next('providers'), input.name);
      const provider = editedProvider(blank, input, resolver, this.vault);
      if (await tx.manager.existsBy(Provider, { name: provider.name }))
        throw Refusal.ofFaults('conflict', [{ field: 'name', reason: { code: 'already-taken' } }]);
      await this.writer.save(tx, actor, undefined, provider);
      return provider;
    });
  }

  replace(
    caller: Actor,
    id: number,
    input: ProviderChanges,
    expected: ExpectedVersions,
  ): Promise<Provider> {
    return this.patch(caller, id, { ...BLANK, ...input }, expected);
  }

  patch(
    caller: Actor,
    id: number,
    changes: ProviderChanges,
    expected: ExpectedVersions,
  ): Promise<Provider> {
    return this.update(caller, id, (before, resolver) => {
      requireVersion(expected, providerVersion(before), 'provider');
      return editedProvider(before, changes, resolver, this.vault);
    });
  }

  async addGroupRole(caller: Actor, id: number, row: GroupRole): Promise<void> {
    await this.update(caller, id, (before, resolver) => withGroupRole(before, row, resolver));
  }

  async removeGroupRole(caller: Actor, id: number, row: GroupRole): Promise<void> {
    await this.update(caller, id, (before, resolver) => withoutGroupRole(before, row, resolver));
  }

  remove(caller: Actor, id: number, expected: ExpectedVersions): Promise<void> {
    return this.administer(caller, async (tx, actor) => {
      const provider = await findProvider(tx.manager, id);
      requireVersion(expected, providerVersion(provider), 'provider');
      await this.writer.remove(tx, actor, provider);
    });
  }

  private update(
    caller: Actor,
    id: number,
    edit: (before: Provider, resolver: RoleResolver) => Provider,
  ): Promise<Provider> {
    return this.administer(caller, async (tx, actor, resolver) => {
      const before = await findProvider(tx.manager, id);
      const after = edit(before, resolver);
      await this.writer.save(tx, actor, before, after);
      return after;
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

async function findProvider(manager: EntityManager, id: number): Promise<Provider> {
  const provider = await manager.findOneBy(Provider, { id });
  if (!provider) throw Refusal.notFound('provider');
  return provider;
}
