import { generateKeyPair, type JsonWebKey } from 'node:crypto';
import { promisify } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Database, purge, Sweep, type Transaction, Vault } from '@rolebook/database';
import {
  type Actor,
  AuditTrail,
  enforce,
  policy,
  ROLE_REVISION,
  type RoleCatalog,
  RoleCatalogCache,
  withFreshActor,
} from '@rolebook/directory';
import { IsNull, LessThan } from 'typeorm';
import { SigningKey } from './signing-key.entity.js';

export const ID_TOKEN_SECONDS = 10 * 60;
/** As long as its last ID token lasts, and some minutes for clocks that differ. */
const RETIRED_LIFE_MS = (ID_TOKEN_SECONDS + 5 * 60) * 1000;

interface RotateOptions {
  revoke?: boolean;
}

/** The keys that sign ID tokens. A new one advances the roles' revision, so every instance sees it. */
@Injectable()
export class SigningKeys {
  private known?: { revision: number; keys: SigningKey[] };
  private first?: Promise<void>;

  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
    private readonly catalogs: RoleCatalogCache,
    private readonly audit: AuditTrail,
  ) {}

  @Sweep()
  sweep(): Promise<void> {
    return purge(this.database, SigningKey, { retiredAt: LessThan(Date.now() - RETIRED_LIFE_MS) });
  }

  /** The one that signs comes first. The first of all is made when it is needed. */
  async published(catalog?: RoleCatalog): Promise<SigningKey[]> {
    const { revision } = catalog ?? (await this.catalogs.current());
    const known =
      this.known?.revision === revision
        ? this.known
        : {
            revision,
            keys: await this.database.reader.find(SigningKey, { order: { id: 'DESC' } }),
          };
    if (known.keys.length === 0) {
      await (this.first ??= this.makeFirst().finally(() => (this.first = undefined)));
      return this.published();
    }
    this.known = known;
    return known.keys.filter(
      ({ retiredAt }) => retiredAt === null || retiredAt + RETIRED_LIFE_MS > Date.now(),
    );
  }

  open({ privateKey }: SigningKey): JsonWebKey {
    return JSON.parse(this.vault.open(privateKey)) as JsonWebKey;
  }

  /** Tells until when the earlier keys stay published. `revoke` deletes them now. */
  async rotate(caller: Actor, { revoke = false }: RotateOptions = {}): Promise<number> {
    const privateKey = await this.generate();
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        enforce(policy.administer(actor));
        // A key that is sealed under a wrong ENCRYPTION_KEY would stop every server.
        if (await this.vault.check(tx.manager)) await this.vault.sealAll(tx.manager);
        // Checks that passed by a token of those keys must not be repeated.
        tx.touchEverything();
        if (revoke) await tx.manager.deleteAll(SigningKey);
        else await tx.manager.update(SigningKey, { retiredAt: IsNull() }, { retiredAt: tx.now });
        await insertKey(tx, privateKey);
        await this.audit.recordOperation(
          tx,
          actor,
          'directory.keys-rotated',
          revoke ? { revoked: true } : {},
        );
        return revoke ? tx.now : tx.now + RETIRED_LIFE_MS;
      }),
    );
  }

  private async makeFirst(): Promise<void> {
    const privateKey = await this.generate();
    await this.database.write(async (tx) => {
      if (!(await tx.manager.exists(SigningKey))) await insertKey(tx, privateKey);
    });
  }

  private async generate(): Promise<string> {
    const { privateKey } = await promisify(generateKeyPair)('rsa', { modulusLength: 2048 });
    return this.vault.seal(JSON.stringify(privateKey.export({ format: 'jwk' })));
  }
}

async function insertKey(tx: Transaction, privateKey: string): Promise<void> {
  tx.next(ROLE_REVISION);
  await tx.manager.insert(SigningKey, {
    id: tx.next('signing_keys'),
    privateKey,
    createdAt: tx.now,
    retiredAt: null,
  });
}
