import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { batchesOf, Database, isIn, purge, Sweep } from '@rolebook/database';
import { Settings } from '@rolebook/settings';
import { type EntityManager, LessThan, LessThanOrEqual } from 'typeorm';
import { type Outcome, OUTCOMES, SignIn } from './sign-in.entity.js';
import { foldKeyOf, type UnsavedEntry } from './unsaved-entries.js';

/** Each outcome has its own cap, so that failures cannot push out successful sign-ins. */
const MAX_ROWS: Record<Outcome, number> = { succeeded: 500_000, failed: 10_000, refused: 10_000 };
/** More than a row's texts take in a statement. */
const ROW_BYTES = 5000;

const ADD_REPEATS = {
  sqlite:
    'ON CONFLICT (id) DO UPDATE SET attempts = attempts + excluded.attempts, at = MAX(at, excluded.at)',
  mysql:
    'ON DUPLICATE KEY UPDATE attempts = attempts + VALUES(attempts), at = GREATEST(at, VALUES(at))',
};

/** Writes the sign-in log's rows, and keeps them within their caps and their retention. */
@Injectable()
export class SignInStore {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
  ) {}

  /** The time of the oldest entry that is still shown. */
  keptSince(): number {
    const { signInRetention } = this.settings;
    return signInRetention > 0 ? Date.now() - signInRetention : 0;
  }

  async save(entries: UnsavedEntry[]): Promise<void> {
    // In the order of their ids, two instances lock the same rows without a deadlock.
    const rows = (await this.withDisabledUsers(entries))
      .map((entry): SignIn => ({ ...entry, id: idOf(entry) }))
      .toSorted((a, b) => a.id - b.id);
    await this.database.writeAside(async ({ manager }) => {
      for (const batch of batchesOf(rows, () => ROW_BYTES)) await this.upsert(manager, batch);
      if (rows.some(({ outcome }) => outcome === 'failed')) await trimFailures(manager);
    });
  }

  @Sweep()
  async sweep(): Promise<void> {
    const { database } = this;
    await purge(database, SignIn, { at: LessThan(this.keptSince()) }, 'writeAside');
    const scanner = await database.scannerOf(SignIn);
    for (const outcome of OUTCOMES) {
      const [excess] = await findExcess(scanner, outcome, 1);
      if (excess)
        await purge(database, SignIn, { outcome, at: LessThanOrEqual(excess.at) }, 'writeAside');
    }
  }

  /** Looks up the typed names now, when it cannot show in the time of an answer, and drops them. */
  private async withDisabledUsers(entries: UnsavedEntry[]): Promise<UnsavedEntry[]> {
    const keys = entries.flatMap(({ typedKey }) => typedKey ?? []);
    const [isNamed, ...values] = isIn('username_key', keys);
    const users =
      keys.length > 0
        ? await this.database.reader.query<{ id: number; username: string; name_key: string }[]>(
            `SELECT id, username, username_key AS name_key FROM users WHERE ${isNamed}`,
            values,
          )
        : [];
    return entries.map((entry) => {
      const user = users.find(({ name_key }) => name_key === entry.typedKey);
      return {
        ...entry,
        typedKey: null,
        ...(user && { userId: user.id, username: user.username }),
      };
    });
  }

  private async upsert(manager: EntityManager, rows: SignIn[]): Promise<void> {
    const { columns } = manager.dataSource.getMetadata(SignIn);
    const { driver } = manager.dataSource;
    const placeholders = `(${columns.map(() => '?').join()})`;
    await manager.query(
      `INSERT INTO sign_ins (${columns.map(({ databaseName }) => databaseName).join()})
      VALUES ${rows.map(() => placeholders).join()} ${ADD_REPEATS[this.database.dialect]}`,
      rows.flatMap((row) =>
        columns.map((column) => driver.preparePersistentValue(column.getEntityValue(row), column)),
      ),
    );
  }
}

function idOf(entry: UnsavedEntry): number {
  return createHash('sha256').update(foldKeyOf(entry)).digest().readUIntBE(0, 6) + 1;
}

/** Anyone can cause failures, so their cap is applied with each write, and not only by the sweep. */
async function trimFailures(manager: EntityManager): Promise<void> {
  const ids = (await findExcess(manager, 'failed', MAX_ROWS.failed)).map(({ id }) => id);
  for (const batch of batchesOf(ids)) await manager.delete(SignIn, batch);
}

/** The newest of the rows that are past the cap. */
function findExcess(
  manager: EntityManager,
  outcome: Outcome,
  limit: number,
): Promise<Pick<SignIn, 'id' | 'at'>[]> {
  return manager.query(
    `SELECT id, at FROM sign_ins WHERE outcome = ?
    ORDER BY at DESC, id DESC LIMIT ${limit} OFFSET ${MAX_ROWS[outcome]}`,
    [outcome],
  );
}
