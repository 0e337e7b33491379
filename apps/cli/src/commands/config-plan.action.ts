import { ConfigFile, ConfigService, planLines } from '@rolebook/config';
import { AdminRecovery } from '@rolebook/credentials';
import { loadEnvironment } from '@rolebook/settings';
import type { Command } from 'commander';
import { OPERATOR, withDirectory } from '../open-directory.js';
import { report } from '../report.js';

const EXIT_CHANGES = 2;

export default async function planConfig(
  command: Command,
  path: string,
  { prune, check }: { prune?: true; check?: true },
): Promise<void> {
  const file = await ConfigFile.open(path, loadEnvironment());
  await withDirectory({ ifMissing: 'use-scratch', ifOlder: 'refuse' }, async (app) => {
    // With a wrong DATABASE_URL, the plan would seem to say that no one loses access.
    if (await app.get(AdminRecovery).isNew())
      process.stderr.write('The directory has no users. If it should, check DATABASE_URL.\n');
    const plan = await app.get(ConfigService).plan(OPERATOR, file, { prune });
    report(command, plan, planLines(plan));
    if (check && plan.changes.length > 0) process.exitCode = EXIT_CHANGES;
  });
}
