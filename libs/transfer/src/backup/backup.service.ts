import { Injectable } from '@nestjs/common';
import { Database, insertRows, type Transaction, upgradeRows } from '@rolebook/database';
import {
  acting,
  type Actor,
  AuditTrail,
  enforce,
  policy,
  Refusal,
  ROLE_REVISION,
  User,
} from '@rolebook/directory';
import type { EntityManager } from 'typeorm';
import { OutputFile } from '../output-file.js';
import type { Progress } from '../progress.js';
import { type Source, tracked } from '../source.js';
import { type Batch, readBackup, readMigrations, SIGNATURE, writeBackup } from './backup-file.js';
import { BACKUP_TABLES } from './backup-tables.js';
import { readTable } from './read-table.js';

/** Rows by table. */
export type BackupCounts = Record<string, number>;

@Injectable()
export class BackupService {
  constructor(
    private readonly database: Database,
    private readonly audit: AuditTrail,
  ) {}

  /** Works on a database that takes no writes, too: that is when a backup is most wanted. */
  async backUp(caller: Actor, path: string, progress?: Progress): Promise<BackupCounts> {
    enforce(policy.beAdmin(caller));
    const file = await OutputFile.at(path, { name: 'backup', signature: SIGNATURE });
    if (file.replacesEarlier && !(await this.database.reader.exists(User))) {
      throw new Refusal(
        'conflict',
        `The directory has no users, so the backup at ${path} was left alone. Check DATABASE_URL.`,
      );
    }
    await this.database.bookkeep(
      this.database.write(
        acting(caller, (tx, actor) =>
          this.audit.recordOperation(tx, actor, 'directory.backed-up', {}),
        ),
      ),
    );
    const counts: BackupCounts = {};
    await this.database.snapshot((manager, { applied }) =>
      file.write(writeBackup(applied, dump(manager, counts, progress))),
    );
    return counts;
  }

  async restore(caller: Actor, file: Source, progress?: Progress): Promise<BackupCounts> {
    return this.database.writeMany(
      file.size,
      acting(caller, async (tx, actor) => {
        enforce(policy.administer(actor));
        if (await tx.manager.exists(User)) {
          throw new Refusal(
            'conflict',
            'The database already has users. Restore into a new, empty one.',
          );
        }
        for (const table of ['audit_events', 'role_inclusions', 'roles'])
          await tx.manager.query(`DELETE FROM ${table}`);
        const counts: BackupCounts = {};
        for await (const batch of readBackup(
          tracked(file, (share) => progress?.('Restoring', share)),
        )) {
          await load(tx, batch);
          count(batch, counts);
        }
        await upgradeRows(tx.manager, await readMigrations(file));
        tx.next(ROLE_REVISION);
        await this.audit.recordOperation(tx, actor, 'directory.restored', {
          users: counts.users ?? 0,
        });
        return counts;
      }),
    );
  }
}

async function* dump(
  manager: EntityManager,
  counts: BackupCounts,
  progress?: Progress,
): AsyncGenerator<Batch> {
  for (const table of BACKUP_TABLES) {
    const [{ total }] = await manager.query<[{ total: number }]>(
      `SELECT COUNT(*) AS total FROM ${table.name}`,
    );
    for await (const rows of readTable(manager, table)) {
      yield { table, rows };
      count({ table, rows }, counts);
      progress?.(`Saving ${table.name}`, (counts[table.name] ?? 0) / total);
    }
  }
}

async function load(tx: Transaction, { table, rows }: Batch): Promise<void> {
  if (table.name !== 'counters') return insertRows(tx.manager, table.name, table.columns, rows);
  for (const [name, value] of rows) tx.advanceTo(String(name), Number(value));
}

function count({ table: { name }, rows }: Batch, counts: BackupCounts): void {
  if (name !== 'counters') counts[name] = (counts[name] ?? 0) + rows.length;
}
