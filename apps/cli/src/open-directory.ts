import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type INestApplicationContext, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ApplicationsModule } from '@rolebook/applications';
import { ConfigModule } from '@rolebook/config';
import { CredentialsModule } from '@rolebook/credentials';
import { DatabaseModule, inspectDatabase, type OpenOptions } from '@rolebook/database';
import { systemActor } from '@rolebook/directory';
import { ProvidersModule } from '@rolebook/providers';
import { RequestsModule } from '@rolebook/requests';
import {
  type DatabaseLocation,
  loadSettings,
  type Settings,
  SettingsModule,
} from '@rolebook/settings';
import { TransferModule } from '@rolebook/transfer';

/** Whoever can run the command can read the database, so the command may do everything. */
export const OPERATOR = systemActor('command');

/** What a command does with a database whose schema is not the current one. */
export interface SchemaPolicy {
  /** What to do if the database holds no directory. `use-scratch` works on a throwaway one instead. */
  ifMissing: 'create' | 'use-scratch' | 'refuse';
  /** What to do if the database has migrations pending. `accept` leaves them pending. */
  ifOlder: 'migrate' | 'accept' | 'refuse';
}

type Work<T> = (app: INestApplicationContext) => Promise<T>;

@Module({
  imports: [
    ApplicationsModule,
    ConfigModule,
    CredentialsModule,
    ProvidersModule,
    RequestsModule,
    TransferModule,
  ],
})
class CommandModule {}

/** Gives the work the server's own services, on the server's own settings. */
export async function withDirectory<T>(
  { ifMissing, ifOlder }: SchemaPolicy,
  work: Work<T>,
): Promise<T> {
  const settings = loadSettings();
  const { applied, pending } = await inspectDatabase(settings.database);
  if (applied.length === 0) {
    if (ifMissing === 'refuse') throw noDirectory(settings.database);
    if (ifMissing === 'create') return run(settings, { migrate: true }, work);
    return withScratchDatabase((database) =>
      run({ ...settings, database }, { migrate: true }, work),
    );
  }
  if (pending.length > 0 && ifOlder === 'refuse') {
    throw new Error(
      'The database comes from an older version of Rolebook, and this command does not upgrade it. ' +
        'Make a backup with rolebook backup, start the server once, and try again.',
    );
  }
  return run(settings, { migrate: ifOlder === 'migrate' }, work);
}

async function run<T>(settings: Settings, options: OpenOptions, work: Work<T>): Promise<T> {
  const root = {
    module: CommandModule,
    imports: [SettingsModule.forRoot(settings), DatabaseModule.forRoot(settings.database, options)],
  };
  const app = await NestFactory.createApplicationContext(root, {
    abortOnError: false,
    logger: false,
  });
  app.useLogger({ log: () => undefined, warn: toStderr, error: toStderr });
  try {
    return await work(app);
  } finally {
    await app.close();
  }
}

function noDirectory(location: DatabaseLocation): Error {
  const isSqlite = location.dialect === 'sqlite';
  const problem =
    isSqlite && !existsSync(location.path)
      ? `There is no database at ${location.path}`
      : `The database ${isSqlite ? location.path : location.database} holds no Rolebook directory`;
  return new Error(`${problem}. Check DATABASE_URL.`);
}

function toStderr(message: unknown): void {
  process.stderr.write(`${String(message)}\n`);
}

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Gives the work a place for an SQLite file, which is gone afterwards, also after an interrupt. */
async function withScratchDatabase<T>(
  work: (location: DatabaseLocation) => Promise<T>,
): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'rolebook-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  const interrupt = (signal: NodeJS.Signals): void => {
    remove();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    return await work({ dialect: 'sqlite', path: join(folder, 'rolebook.db') });
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    remove();
  }
}
