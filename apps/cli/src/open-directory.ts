import { existsSync } from 'node:fs';
import { type INestApplicationContext, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DirectoryModule, systemActor } from '@rolebook/directory';
import { loadSettings } from '@rolebook/settings';
import { TransferModule } from '@rolebook/transfer';

/** Whoever can run the command can read the database, so the command may do everything. */
export const OPERATOR = systemActor('command');

@Module({ imports: [TransferModule] })
class CommandModule {}

/** Gives the work the server's own services, on the server's own settings. */
export async function withDirectory<T>(
  { mayCreate }: { mayCreate: boolean },
  work: (app: INestApplicationContext) => Promise<T>,
): Promise<T> {
  const settings = loadSettings();
  const { database } = settings;
  if (!mayCreate && database.dialect === 'sqlite' && !existsSync(database.path)) {
    throw new Error(`There is no database at ${database.path}. Check DATABASE_URL.`);
  }
  const root = { module: CommandModule, imports: [DirectoryModule.forRoot(settings)] };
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

function toStderr(message: unknown): void {
  process.stderr.write(`${String(message)}\n`);
}
