import { createCipheriv, createDecipheriv, hash, hkdfSync, randomBytes } from 'node:crypto';
import { Injectable, Logger } from '@nestjs/common';
import { InvalidSetting, Settings } from '@rolebook/settings';
import type { EntityManager } from 'typeorm';
import { batchesOf } from './batches.js';
import { isIn } from './sql.js';

const SEALED = 'sealed:';
const CIPHER = 'aes-256-gcm';
const IV_BYTES = 12;
const TAG_BYTES = 16;

interface Key {
  bytes: Buffer;
  /** Leads each value, and tells which key sealed it. */
  label: string;
}

interface SealedOptions {
  /** The row is made again when it is needed, so a new key deletes it: its secret may be known. */
  disposable?: boolean;
}

interface SealedColumn extends SealedOptions {
  table: string;
  column: string;
  id: string;
}

const sealedProperties: ({ entity: unknown; property: string | symbol } & SealedOptions)[] = [];

/** Marks a column whose values pass through the {@link Vault}. */
export function Sealed(options: SealedOptions = {}): PropertyDecorator {
  return ({ constructor }, property) =>
    void sealedProperties.push({ entity: constructor, property, ...options });
}

/** Encrypts the secrets that must be read back, if there is an `ENCRYPTION_KEY`. */
@Injectable()
export class Vault {
  private readonly logger = new Logger(Vault.name);
  private readonly key?: Key;
  /** Opens secrets, and seals none. */
  private readonly fallback?: Key;

  constructor({ encryptionKey, fallbackEncryptionKey }: Settings) {
    if (encryptionKey) this.key = deriveKey(encryptionKey);
    if (fallbackEncryptionKey) this.fallback = deriveKey(fallbackEncryptionKey);
  }

  seal(secret: string): string {
    if (!this.key) return secret;
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv(CIPHER, this.key.bytes, iv);
    const encrypted = Buffer.concat([cipher.update(secret), cipher.final()]);
    return (
      this.key.label + Buffer.concat([iv, cipher.getAuthTag(), encrypted]).toString('base64url')
    );
  }

  open(stored: string): string {
    if (!stored.startsWith(SEALED)) return stored;
    const key = this.keys.find(({ label }) => stored.startsWith(label));
    if (!key) throw this.unfit();
    const bytes = Buffer.from(stored.slice(key.label.length), 'base64url');
    const decipher = createDecipheriv(CIPHER, key.bytes, bytes.subarray(0, IV_BYTES), {
      authTagLength: TAG_BYTES,
    });
    decipher.setAuthTag(bytes.subarray(IV_BYTES, IV_BYTES + TAG_BYTES));
    return Buffer.concat([
      decipher.update(bytes.subarray(IV_BYTES + TAG_BYTES)),
      decipher.final(),
    ]).toString();
  }

  /** Refuses secrets that neither key opens, and tells whether {@link sealAll} has work to do. */
  async check(manager: EntityManager): Promise<boolean> {
    let hasWork = false;
    for (const { table, column } of sealedColumns(manager)) {
      const others = this.keys.map(({ label }) => ` AND ${column} NOT LIKE '${label}%'`).join('');
      if (await exists(manager, table, `${column} LIKE '${SEALED}%'${others}`)) throw this.unfit();
      if (this.key)
        hasWork ||= await exists(manager, table, `${column} NOT LIKE '${this.key.label}%'`);
    }
    return hasWork;
  }

  /** Seals what is stored in the clear or under the fallback key. Call it in a transaction. */
  async sealAll(manager: EntityManager): Promise<void> {
    if (!this.key) return;
    let hasOldKey = false;
    for (const sealed of sealedColumns(manager)) {
      const { table, column } = sealed;
      const isDue = `${column} NOT LIKE '${this.key.label}%'`;
      hasOldKey ||= await exists(manager, table, `${isDue} AND ${column} LIKE '${SEALED}%'`);
      if (sealed.disposable) await manager.query(`DELETE FROM ${table} WHERE ${isDue}`);
      else await this.sealRows(manager, sealed, isDue);
    }
    if (!hasOldKey) return;
    this.logger.warn(
      'Moving the stored secrets from ENCRYPTION_KEY_FALLBACK to ENCRYPTION_KEY. If the old key ' +
        'has leaked, run "rolebook rotate-keys --revoke" and see "Secrets at rest" in docs/security.md.',
    );
  }

  private get keys(): Key[] {
    return [this.key, this.fallback].filter((key) => key !== undefined);
  }

  private async sealRows(
    manager: EntityManager,
    { table, column, id }: SealedColumn,
    condition: string,
  ): Promise<void> {
    const rows = await manager.query<{ id: unknown; secret: string }[]>(
      `SELECT ${id} AS id, ${column} AS secret FROM ${table} WHERE ${condition}`,
    );
    for (const batch of batchesOf(rows, ({ secret }) => 2 * secret.length)) {
      const cases = batch.flatMap((row) => [row.id, this.seal(this.open(row.secret))]);
      const [isInBatch, ...ids] = isIn(
        id,
        batch.map((row) => row.id),
      );
      await manager.query(
        `UPDATE ${table} SET ${column} = CASE ${id}${' WHEN ? THEN ?'.repeat(batch.length)} END WHERE ${isInBatch}`,
        [...cases, ...ids],
      );
    }
  }

  private unfit(): Error {
    if (!this.key)
      return new InvalidSetting(
        'ENCRYPTION_KEY',
        'is missing, and the stored secrets are encrypted',
      );
    const advice = this.fallback
      ? ', and neither is ENCRYPTION_KEY_FALLBACK'
      : '. To replace a key, set the old one as ENCRYPTION_KEY_FALLBACK';
    return new InvalidSetting(
      'ENCRYPTION_KEY',
      `is not the key that the stored secrets were encrypted with${advice}`,
    );
  }
}

function deriveKey(setting: string): Key {
  const bytes = Buffer.from(hkdfSync('sha256', setting, '', 'rolebook vault', 32));
  return { bytes, label: `${SEALED}${hash('sha256', bytes).slice(0, 8)}:` };
}

async function exists(manager: EntityManager, table: string, condition: string): Promise<boolean> {
  const rows = await manager.query<unknown[]>(`SELECT 1 FROM ${table} WHERE ${condition} LIMIT 1`);
  return rows.length > 0;
}

function sealedColumns({ dataSource }: EntityManager): SealedColumn[] {
  return dataSource.entityMetadatas.flatMap(
    ({ target, tableName, columns, primaryColumns: [primary] }) =>
      columns.flatMap(({ propertyName, databaseName }) => {
        const sealed = sealedProperties.find(
          ({ entity, property }) => entity === target && property === propertyName,
        );
        if (!sealed || !primary) return [];
        const { disposable } = sealed;
        return { table: tableName, column: databaseName, id: primary.databaseName, disposable };
      }),
  );
}
