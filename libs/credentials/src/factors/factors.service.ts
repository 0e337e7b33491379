import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { AppearanceCache } from '@rolebook/appearance';
import {
  Database,
  findEntityPage,
  type Listing,
  type Page,
  type PageRequest,
  type Transaction,
  Vault,
} from '@rolebook/database';
import {
  type Actor,
  enforce,
  type FreshActor,
  isUpdate,
  OnUsersChanged,
  policy,
  Refusal,
  type User,
  type UserChange,
  UserReader,
  withEnrollingActor,
} from '@rolebook/directory';
import type { EntityManager, Repository } from 'typeorm';
import { CodeFailures } from './code-failures.entity.js';
import { FactorWriter } from './factor-writer.js';
import { Factor } from './factor.entity.js';
import type { CodeInput, NewFactor } from './factor.schemas.js';
import { RecoveryCode } from './recovery-code.entity.js';
import { describeTotp, findStep, type TotpSetup } from './totp.js';

export interface OwnedFactor {
  owner: User;
  factor: Factor;
  /** Known only when a TOTP factor is made. */
  setup?: TotpSetup;
  /** Known only when the owner's first factor is confirmed. */
  recoveryCodes?: string[];
}

@Injectable()
export class FactorsService {
  constructor(
    @InjectRepository(Factor) private readonly factors: Repository<Factor>,
    private readonly database: Database,
    private readonly vault: Vault,
    private readonly users: UserReader,
    private readonly writer: FactorWriter,
    private readonly appearance: AppearanceCache,
  ) {}

  @OnUsersChanged()
  async followNewPasswords(
    { manager }: Transaction,
    changes: readonly UserChange[],
    actor: Actor,
  ): Promise<void> {
    for (const { before, after } of changes.filter(isUpdate)) {
      if (after.passwordVersion === before.passwordVersion) continue;
      // Whoever knew the old password may have begun this factor, and kept its secret.
      const begun = await manager.findBy(Factor, { userId: after.id, confirmed: false });
      await manager.remove(begun);
      // Not after the user's own reset: whoever reads their mail would get new guesses with each one.
      if (actor.id !== after.id) await manager.delete(CodeFailures, { userId: after.id });
    }
  }

  async list(
    actor: Actor,
    ownerId: number,
    query: PageRequest,
  ): Promise<{ owner: User; page: Page<Factor> }> {
    const owner = await this.readOwner(actor, ownerId);
    const listing: Listing = { from: 'factors', id: 'id', conditions: [['user_id = ?', ownerId]] };
    return { owner, page: await findEntityPage(this.factors, listing, query) };
  }

  async get(actor: Actor, ownerId: number, id: number): Promise<OwnedFactor> {
    const owner = await this.readOwner(actor, ownerId);
    return { owner, factor: await findFactor(this.database.reader, ownerId, id) };
  }

  /** For its owner's page to show again, until the factor is confirmed. */
  async setupOf(actor: Actor, { owner, factor }: OwnedFactor): Promise<TotpSetup | undefined> {
    if (factor.confirmed || !factor.seed || !policy.addFactor(actor, owner.id).allowed)
      return undefined;
    return describeTotp(
      (await this.appearance.current()).name,
      owner.username,
      this.vault.open(factor.seed),
    );
  }

  async countRecoveryCodes(actor: Actor, owner: User): Promise<number> {
    enforce(policy.readCredentials(actor, owner));
    return this.database.reader.countBy(RecoveryCode, { userId: owner.id });
  }

  addTotp(
    caller: Actor,
    ownerId: number,
    { name = 'Authenticator app' }: NewFactor,
  ): Promise<OwnedFactor> {
    return this.changeOwn(caller, ownerId, async (tx, actor, owner) => {
      const setup = await describeTotp((await this.appearance.current()).name, owner.username);
      const factor = await this.writer.insert(tx, actor, owner, {
        type: 'totp',
        name,
        seed: this.vault.seal(setup.secret),
      });
      return { owner, factor, setup };
    });
  }

  confirm(caller: Actor, ownerId: number, id: number, { code }: CodeInput): Promise<OwnedFactor> {
    return this.changeOwn(caller, ownerId, async (tx, actor, owner) => {
      const factor = await findFactor(tx.manager, ownerId, id);
      if (factor.confirmed || !factor.seed)
        throw new Refusal('conflict', { code: 'factor-already-confirmed' });
      const step = await findStep(this.vault.open(factor.seed), code, tx.now);
      if (step === undefined) throw Refusal.invalid('code', { code: 'wrong-setup-code' });
      factor.counter = step;
      return { owner, factor, recoveryCodes: await this.writer.confirm(tx, actor, owner, factor) };
    });
  }

  replaceRecoveryCodes(caller: Actor, ownerId: number): Promise<string[]> {
    return this.changeOwn(caller, ownerId, (tx, actor, owner) => {
      if (!owner.hasSecondFactor) throw new Refusal('conflict', { code: 'no-second-factor' });
      return this.writer.replaceCodes(tx, actor, owner);
    });
  }

  remove(caller: Actor, ownerId: number, id: number): Promise<void> {
    return this.database.write(
      withEnrollingActor(caller, async (tx, actor) => {
        const owner = await this.users.get(ownerId, tx);
        enforce(policy.removeFactor(actor, owner));
        await this.writer.remove(tx, actor, owner, [await findFactor(tx.manager, ownerId, id)]);
      }),
    );
  }

  /** A transaction for what people may do only to their own factors. */
  changeOwn<T>(
    caller: Actor,
    ownerId: number,
    work: (tx: Transaction, actor: FreshActor, owner: User) => Promise<T>,
  ): Promise<T> {
    return this.database.write(
      withEnrollingActor(caller, async (tx, actor) => {
        enforce(policy.addFactor(actor, ownerId));
        return work(tx, actor, await this.users.get(ownerId, tx));
      }),
    );
  }

  private async readOwner(actor: Actor, id: number): Promise<User> {
    const owner = await this.users.get(id);
    enforce(policy.readCredentials(actor, owner));
    return owner;
  }
}

async function findFactor(manager: EntityManager, userId: number, id: number): Promise<Factor> {
  const factor = await manager.findOneBy(Factor, { id, userId });
  if (!factor) throw Refusal.notFound('factor');
  return factor;
}
