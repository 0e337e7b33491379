import { type DataSource, MigrationExecutor, type QueryRunner } from 'typeorm';
import { BUSY, DatabaseUnavailable, IncompatibleDatabase } from './errors.js';
import { CreateDirectory1797600000000 } from './migrations/1797600000000-create-directory.js';

export const MIGRATIONS = [CreateDirectory1797600000000];

const LOCK_NAME = "CONCAT('rolebook.', LEFT(DATABASE(), 50))";
const LOCK_ATTEMPTS = 120;

/** Safe when several processes start at once. Writes nothing if the schema is current. */
export async function migrate(source: DataSource): Promise<void> {
  const runner = source.createQueryRunner();
  try {
    if (await isCurrent(runner)) return;
    const executor = new MigrationExecutor(source, runner);
    executor.transaction = 'none';
    const exclusively = source.options.type === 'mysql' ? underNamedLock : inTransaction;
    await exclusively(runner, () => executor.executePendingMigrations());
  } finally {
    await runner.release();
  }
}

async function isCurrent(runner: QueryRunner): Promise<boolean> {
  // In this order, so that another process's first migration is not taken for a stranger's table.
  const hasUsers = await runner.hasTable('users');
  if (!(await runner.hasTable('migrations'))) {
    if (!hasUsers) return false;
    throw new IncompatibleDatabase(
      'The database has a "users" table that Rolebook did not make. Give it an empty database.',
    );
  }
  const applied = await runner.manager.query<{ name: string }[]>('SELECT name FROM migrations');
  const unknown = applied.find(({ name }) => !MIGRATIONS.some((known) => known.name === name));
  if (!unknown) return applied.length === MIGRATIONS.length;
  throw new IncompatibleDatabase(
    `The database comes from a newer version of Rolebook: it has the migration ${unknown.name}. ` +
      'Upgrade Rolebook, or restore a backup that this version made.',
  );
}

function inTransaction(runner: QueryRunner, work: () => Promise<unknown>): Promise<unknown> {
  return runner.manager.transaction(work);
}

/** MySQL commits at each DDL statement, so a transaction would not keep other processes out. */
async function underNamedLock(runner: QueryRunner, work: () => Promise<unknown>): Promise<unknown> {
  for (let attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
    const [lock] = await runner.manager.query<{ held: number }[]>(
      `SELECT GET_LOCK(${LOCK_NAME}, 1) AS held`,
    );
    if (lock?.held !== 1) continue;
    try {
      return await work();
    } finally {
      await runner.query(`DO RELEASE_LOCK(${LOCK_NAME})`);
    }
  }
  throw new DatabaseUnavailable(BUSY);
}
