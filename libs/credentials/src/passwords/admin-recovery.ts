import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '@rolebook/database';
import {
  type Actor,
  ADMIN,
  draftUser,
  enforce,
  explain,
  faultsOf,
  type FreshActor,
  keyOf,
  parse,
  password,
  policy,
  Refusal,
  RoleCatalogCache,
  RoleResolver,
  systemActor,
  User,
  UserEditor,
  username,
  UserReader,
  withFreshActor,
  withGrant,
} from '@rolebook/directory';
import { newSecret, Passwords } from '@rolebook/passwords';
import { InvalidSetting, Settings } from '@rolebook/settings';
import { z } from 'zod';
import { FactorWriter } from '../factors/factor-writer.js';
import { Factor } from '../factors/factor.entity.js';
import { FailureTally } from '../throttle/failure-tally.entity.js';

export interface AdminCredentials {
  username: string;
  /** Present only if it was generated. */
  password?: string;
}

const GENERATED_BYTES = 18;
const adminSettings = z.object({ ADMIN_USERNAME: username, ADMIN_PASSWORD: password.optional() });
const credentials = z.object({ username, password });

/** Makes an admin where no admin can: on an empty database, or for a locked-out operator. */
@Injectable()
export class AdminRecovery {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
    private readonly reader: UserReader,
    private readonly editor: UserEditor,
    private readonly passwords: Passwords,
    private readonly factors: FactorWriter,
  ) {}

  /** Whether the directory has no users yet. Also refuses bad settings for its first admin. */
  async isNew(): Promise<boolean> {
    const { admin } = this.settings;
    const [fault] = faultsOf(adminSettings, {
      ADMIN_USERNAME: admin.username,
      ADMIN_PASSWORD: admin.password,
    });
    if (fault) throw new InvalidSetting(fault.field, explain(fault.reason));
    return !(await this.database.reader.exists(User));
  }

  /** Does nothing if the name is taken, so of several instances that start at once, one succeeds. */
  async createFirst(): Promise<AdminCredentials | undefined> {
    const { admin } = this.settings;
    const { name, hash, result } = await this.prepare(admin.username, admin.password);
    return this.database.write(
      withFreshActor(systemActor('setup'), async (tx, actor) => {
        if (await tx.manager.existsBy(User, { usernameKey: keyOf(name) })) return undefined;
        await this.makeAdmin(tx, actor, name, hash);
        return result;
      }),
    );
  }

  /** Creates or enables an admin with this password and no factor, and lifts every sign-in block. */
  async reset(caller: Actor, givenName: string, chosen?: string): Promise<AdminCredentials> {
    const { name, hash, result } = await this.prepare(givenName, chosen);
    await this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        enforce(policy.administer(actor));
        await this.makeAdmin(tx, actor, name, hash);
        await tx.manager.deleteAll(FailureTally);
      }),
    );
    return result;
  }

  private async prepare(
    givenName: string,
    chosen?: string,
  ): Promise<{ name: string; hash: string; result: AdminCredentials }> {
    const input = parse(credentials, {
      username: givenName,
      password: chosen ?? newSecret(GENERATED_BYTES),
    });
    const generated = chosen === undefined ? input.password : undefined;
    const hash = await this.passwords.hash(input.password);
    return {
      name: input.username,
      hash,
      result: { username: input.username, password: generated },
    };
  }

  private async makeAdmin(
    tx: Transaction,
    actor: FreshActor,
    name: string,
    passwordHash: string,
  ): Promise<void> {
    const catalog = await this.catalogs.within(tx);
    const before = await this.reader.byTypedName(name, 'username', tx);
    if (before && keyOf(before.username) !== keyOf(name)) {
      throw Refusal.invalid('username', { code: 'username-is-email', user: before.username });
    }
    if (before) {
      const after = {
        ...withGrant(before, catalog.get(ADMIN), null, catalog),
        enabled: true,
        passwordHash,
      };
      await this.factors.remove(
        tx,
        actor,
        before,
        await tx.manager.findBy(Factor, { userId: before.id }),
      );
      return this.editor.update(tx, actor, [{ before, after }]);
    }
    const resolver = new RoleResolver(catalog, tx, actor);
    const admin = draftUser(tx, { username: name, role: { id: ADMIN } }, passwordHash, resolver);
    return this.editor.insert(tx, actor, [admin]);
  }
}
