import { DataSource, type DataSourceOptions, type QueryRunner } from 'typeorm';
import { BetterSqlite3Driver } from 'typeorm/driver/better-sqlite3/BetterSqlite3Driver.js';
import type { Lane } from '../lane.js';
import type { Statement } from '../sql.js';
import { loadBinding } from './binding.js';
import { type Channel, createOwnerOnlyFile, SqliteConnection } from './connection.js';
import { OnDemandConnection } from './on-demand-connection.js';
import { failureOf, SqliteQueryRunner } from './sqlite.query-runner.js';
import { ThreadedConnection } from './threaded-connection.js';

const SCANNER_IDLE_MS = 20_000;

export function sqliteDataSource(
  path: string,
  lane: Lane,
  schema: Pick<DataSourceOptions, 'entities' | 'migrations'>,
): DataSource {
  const source = new DataSource({
    ...schema,
    type: 'better-sqlite3',
    database: path,
    driver: loadBinding(),
  });
  source.driver = new LaneDriver(source, lane);
  return source;
}

/** One transaction, which the writer's thread runs from start to end without waiting for this one. */
export async function runScript(
  { driver }: DataSource,
  script: readonly Statement[],
): Promise<void> {
  const channel = driver instanceof LaneDriver && driver.channel;
  if (!(channel instanceof ThreadedConnection)) throw new Error('This is not the SQLite writer.');
  const outcome = await channel.transact(script);
  if ('error' in outcome) throw failureOf(outcome.error);
}

/** TypeORM's SQLite driver, with the connection in the thread that suits the lane. */
class LaneDriver extends BetterSqlite3Driver {
  channel!: Channel;

  constructor(
    source: DataSource,
    private readonly lane: Lane,
  ) {
    super(source);
  }

  override async connect(): Promise<void> {
    this.channel = await openChannel(this.options.database, this.lane);
  }

  override async disconnect(): Promise<void> {
    await this.channel.close();
  }

  override createQueryRunner(): QueryRunner {
    return new SqliteQueryRunner(this, this.channel, this.lane);
  }
}

async function openChannel(path: string, lane: Lane): Promise<Channel> {
  if (lane === 'reader') return new SqliteConnection(path, lane);
  if (lane === 'scanner') {
    return new OnDemandConnection(() => ThreadedConnection.open({ path, lane }), SCANNER_IDLE_MS);
  }
  createOwnerOnlyFile(path);
  return ThreadedConnection.open({ path, lane });
}
