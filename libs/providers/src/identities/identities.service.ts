import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { countWaysToSignIn } from '@rolebook/credentials';
import {
  Database,
  findEntityPage,
  type Listing,
  type Page,
  type PageRequest,
  pageRequest,
} from '@rolebook/database';
import {
  type Actor,
  enforce,
  policy,
  Refusal,
  type User,
  type UserDetails,
  UserReader,
  withFreshActor,
} from '@rolebook/directory';
import type { Repository } from 'typeorm';
import { Identity } from '../model/identity.entity.js';
import { Provider } from '../model/provider.entity.js';
import { findIdentity } from './account-matcher.js';
import { Attempts, type Callback } from './attempts.js';
import { IdentityWriter } from './identity-writer.js';

export const identityQuery = pageRequest();

export interface OwnedIdentity {
  owner: User;
  identity: Identity;
  provider: Provider;
  /** The owner has no other way to sign in. */
  isLastWay: boolean;
}

/** A user's links to accounts at providers, for them or for whoever manages them. */
@Injectable()
export class IdentitiesService {
  constructor(
    @InjectRepository(Identity) private readonly identities: Repository<Identity>,
    @InjectRepository(Provider) private readonly providers: Repository<Provider>,
    private readonly database: Database,
    private readonly users: UserReader,
    private readonly attempts: Attempts,
    private readonly writer: IdentityWriter,
  ) {}

  /** The providers that anyone may sign in at. */
  offered(): Promise<Provider[]> {
    return this.providers.find({ where: { enabled: true }, order: { id: 'ASC' } });
  }

  /** Also one that is disabled, which an admin may test. */
  async providerNamed(name: string): Promise<Provider | undefined> {
    return (await this.providers.find()).find((provider) => provider.name === name);
  }

  async list(
    actor: Actor,
    ownerId: number,
    query: PageRequest,
  ): Promise<{ owner: User; page: Page<OwnedIdentity> }> {
    const owner = await this.readOwner(actor, ownerId);
    const listing: Listing = {
      from: 'identities',
      id: 'id',
      conditions: [['user_id = ?', ownerId]],
    };
    const page = await findEntityPage(this.identities, listing, query);
    return { owner, page: { ...page, items: await this.describe(owner, page.items) } };
  }

  async get(actor: Actor, ownerId: number, id: number): Promise<OwnedIdentity> {
    const owner = await this.readOwner(actor, ownerId);
    const [found] = await this.describe(
      owner,
      await this.identities.findBy({ id, userId: ownerId }),
    );
    if (!found) throw Refusal.notFound('identity');
    return found;
  }

  /** Links the account that the caller has just signed in with, whatever its email. */
  async link(caller: UserDetails, callback: Callback): Promise<void> {
    const account = await this.attempts.accountOf(callback);
    await this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        enforce(policy.changeOwnIdentities(actor, caller.id));
        const provider = await this.attempts.spend(tx, callback);
        const known = await findIdentity(tx, provider, account);
        if (known?.userId === caller.id) return;
        if (
          known ||
          (await tx.manager.existsBy(Identity, { userId: caller.id, providerId: provider.id }))
        ) {
          const code = known ? 'account-linked-to-another-user' : 'user-linked-to-another-account';
          throw new Refusal('conflict', { code, provider: provider.title });
        }
        await this.writer.link(tx, actor, await this.users.get(caller.id, tx), provider, account);
      }),
    );
  }

  remove(caller: Actor, ownerId: number, id: number): Promise<void> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        const owner = await this.users.get(ownerId, tx);
        enforce(policy.removeIdentity(actor, owner));
        const identity = await tx.manager.findOneBy(Identity, { id, userId: ownerId });
        if (!identity) throw Refusal.notFound('identity');
        const provider = await tx.manager.findOneByOrFail(Provider, { id: identity.providerId });
        await this.writer.unlink(tx, actor, owner, provider, identity);
      }),
    );
  }

  private async readOwner(actor: Actor, ownerId: number): Promise<User> {
    const owner = await this.users.get(ownerId);
    enforce(policy.readCredentials(actor, owner));
    return owner;
  }

  private async describe(owner: User, identities: readonly Identity[]): Promise<OwnedIdentity[]> {
    if (identities.length === 0) return [];
    const providers = await this.providers.find();
    const ways = await countWaysToSignIn(this.database.reader, owner);
    return identities.flatMap((identity) => {
      const provider = providers.find(({ id }) => id === identity.providerId);
      return provider
        ? { owner, identity, provider, isLastWay: provider.enabled && ways === 1 }
        : [];
    });
  }
}
