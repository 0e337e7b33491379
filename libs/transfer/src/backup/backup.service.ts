import { Injectable } from '@nestjs/common';
import {
  type BackedUpTable,
  backedUpTables,
  Database,
  insertRows,
  shortLivedTables,
  type Transaction,
  upgradeRows,
  Vault,
} from '@rolebook/database';
import {
  type Actor,
  AuditTrail,
  enforce,
  policy,
  Refusal,
  ROLE_REVISION,
  useUpIds,
  User,
  withFreshActor,
} from '@rolebook/directory';
import type { EntityManager } from 'typeorm';
import { OutputFile } from '../output-file.js';
import { type Progress, type Source, tracked } from '../source.js';
import { type Batch, readBackup, readMigrations, SIGNATURE, writeBackup } from './backup-file.js';
import { readTable } from './read-table.js';

/** Rows by table. */
export type BackupCounts = Record<string, number>;

export interface RestoreOptions {
  /** New users and roles get ids this much higher, past those that were given after the backup. */
  skipIds?: number;
}

@Injectable()
export class BackupService {
  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
    private readonly audit: AuditTrail,
  ) {}

  /** Works on a database that takes no writes, too: that is when a backup is most wanted. */
  async backUp(caller: Actor, path: string, progress?: Progress): Promise<BackupCounts> {
    enforce(policy.beAdmin(caller));
    const file = await OutputFile.at(path, { name: 'backup', signature: SIGNATURE });
    if (file.replacesEarlier && !(await this.database.reader.exists(User))) {
      throw new Refusal('conflict', { code: 'nothing-to-back-up', path });
    }
    await this.database.bookkeep(
      this.database.write(
        withFreshActor(caller, (tx, actor) =>
          this.audit.recordOperation(tx, actor, 'directory.backed-up', {}),
        ),
      ),
    );
    const counts: BackupCounts = {};
    await this.database.snapshot(async (manager, { applied }) => {
      const tables = await presentTables(manager);
      const contents = {
        migrations: applied,
        tables: tables.map(({ name }) => name),
        omitted: shortLivedTables(manager.dataSource),
      };
      await file.write(writeBackup(contents, dump(manager, tables, counts, progress)));
    });
    return counts;
  }

  async restore(
    caller: Actor,
    file: Source,
    { skipIds = 0 }: RestoreOptions,
    progress?: Progress,
  ): Promise<BackupCounts> {
    return this.database.writeMany(
      file.size,
      withFreshActor(caller, async (tx, actor) => {
        enforce(policy.administer(actor));
        if (await tx.manager.exists(User)) {
          throw new Refusal('conflict', { code: 'database-not-empty' });
        }
        const tables = backedUpTables(tx.manager.dataSource);
        for (const { name } of tables.toReversed()) {
          if (name !== 'counters') await tx.manager.query(`DELETE FROM ${name}`);
        }
        const counts: BackupCounts = {};
        const source = tracked(file, (share) => progress?.('Restoring', share));
        for await (const batch of readBackup(source, tables)) {
          await load(tx, batch);
          count(batch, counts);
        }
        await upgradeRows(tx.manager, await readMigrations(file));
        if (await this.vault.check(tx.manager)) await this.vault.sealAll(tx.manager);
        if (skipIds) useUpIds(tx, skipIds);
        tx.next(ROLE_REVISION);
        await this.audit.recordOperation(tx, actor, 'directory.restored', {
          users: counts.users ?? 0,
          ...(skipIds && { skippedIds: skipIds }),
        });
        return counts;
      }),
    );
  }
}

/** An older database lacks some. */
async function presentTables(manager: EntityManager): Promise<BackedUpTable[]> {
  const present: BackedUpTable[] = [];
  for (const table of backedUpTables(manager.dataSource)) {
    if (await manager.queryRunner?.hasTable(table.name)) present.push(table);
  }
  return present;
}

async function* dump(
  manager: EntityManager,
  tables: BackedUpTable[],
  counts: BackupCounts,
  progress?: Progress,
): AsyncGenerator<Batch> {
  for (const table of tables) {
    const [{ total }] = await manager.query<[{ total: number }]>(
      `SELECT COUNT(*) AS total FROM ${table.name}`,
    );
    for await (const batch of readTable(manager, table)) {
      yield batch;
      count(batch, counts);
      progress?.(`Saving ${table.name}`, (counts[table.name] ?? 0) / total);
    }
  }
}

async function load(tx: Transaction, { table, columns, rows }: Batch): Promise<void> {
  if (table !== 'counters') return insertRows(tx.manager, table, columns, rows);
  for (const [name, value] of rows) tx.advanceTo(String(name), Number(value));
}

function count({ table, rows }: Batch, counts: BackupCounts): void {
  if (table !== 'counters') counts[table] = (counts[table] ?? 0) + rows.length;
}
