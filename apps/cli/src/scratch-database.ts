import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { DatabaseLocation } from '@rolebook/settings';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Gives the work a place for an SQLite file, which is gone afterwards, also after an interrupt. */
export async function withScratchDatabase<T>(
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
