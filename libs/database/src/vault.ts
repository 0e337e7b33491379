import { createCipheriv, createDecipheriv, hash, hkdfSync, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { InvalidSetting, Settings } from '@rolebook/settings';
import type { EntityManager } from 'typeorm';

const SEALED = 'sealed:';
const CIPHER = 'aes-256-gcm';
const IV_BYTES = 12;
const TAG_BYTES = 16;

const sealedProperties: [entity: unknown, property: string | symbol][] = [];

/** Marks a column whose values pass through the {@link Vault}. */
export function Sealed(): PropertyDecorator {
  return (prototype, property) => void sealedProperties.push([prototype.constructor, property]);
}

/** Encrypts the secrets that must be read back, if there is an `ENCRYPTION_KEY`. */
@Injectable()
export class Vault {
  /** `label` leads each value, and tells which key sealed it. */
  private readonly key?: { bytes: Buffer; label: string };

  constructor({ encryptionKey }: Settings) {
    if (!encryptionKey) return;
    const bytes = Buffer.from(hkdfSync('sha256', encryptionKey, '', 'rolebook vault', 32));
    this.key = { bytes, label: `${SEALED}${hash('sha256', bytes).slice(0, 8)}:` };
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
    if (!this.key || !stored.startsWith(this.key.label)) throw this.unfit();
    const bytes = Buffer.from(stored.slice(this.key.label.length), 'base64url');
    const decipher = createDecipheriv(CIPHER, this.key.bytes, bytes.subarray(0, IV_BYTES), {
      authTagLength: TAG_BYTES,
    });
    decipher.setAuthTag(bytes.subarray(IV_BYTES, IV_BYTES + TAG_BYTES));
    return Buffer.concat([
      decipher.update(bytes.subarray(IV_BYTES + TAG_BYTES)),
      decipher.final(),
    ]).toString();
  }

  /** Refuses secrets that this key does not open, and tells whether any is still to be sealed. */
  async check(manager: EntityManager): Promise<boolean> {
    let hasPlain = false;
    for (const { table, column } of sealedColumns(manager)) {
      const has = async (condition: string): Promise<boolean> =>
        (await manager.query<unknown[]>(`SELECT 1 FROM ${table} WHERE ${condition} LIMIT 1`))
          .length > 0;
      const isOther = this.key ? `AND ${column} NOT LIKE '${this.key.label}%'` : '';
      if (await has(`${column} LIKE '${SEALED}%' ${isOther}`)) throw this.unfit();
      hasPlain ||= this.key !== undefined && (await has(`${column} NOT LIKE '${SEALED}%'`));
    }
    return hasPlain;
  }

  /** Seals what was stored before there was a key. */
  async sealAll(manager: EntityManager): Promise<void> {
    for (const { table, column, id } of sealedColumns(manager)) {
      const rows = await manager.query<{ id: unknown; secret: string }[]>(
        `SELECT ${id} AS id, ${column} AS secret FROM ${table} WHERE ${column} NOT LIKE '${SEALED}%'`,
      );
      for (const row of rows) {
        await manager.query(`UPDATE ${table} SET ${column} = ? WHERE ${id} = ?`, [
          this.seal(row.secret),
          row.id,
        ]);
      }
    }
  }

  private unfit(): Error {
    const problem = this.key
      ? 'is not the key that the stored secrets were encrypted with'
      : 'is missing, and the stored secrets are encrypted';
    return new InvalidSetting('ENCRYPTION_KEY', problem);
  }
}

function sealedColumns({
  dataSource,
}: EntityManager): { table: string; column: string; id?: string }[] {
  return dataSource.entityMetadatas.flatMap(({ target, tableName, columns, primaryColumns }) =>
    columns
      .filter(({ propertyName }) =>
        sealedProperties.some(([entity, name]) => entity === target && name === propertyName),
      )
      .map(({ databaseName }) => ({
        table: tableName,
        column: databaseName,
        id: primaryColumns[0]?.databaseName,
      })),
  );
}
