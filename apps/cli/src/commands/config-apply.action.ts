import { ConfigFile, ConfigService, planLines } from '@rolebook/config';
import { Database, Vault } from '@rolebook/database';
import { loadEnvironment } from '@rolebook/settings';
import type { Command } from 'commander';
import { OPERATOR, withDirectory } from '../open-directory.js';
import { report } from '../report.js';

export default async function applyConfig(
  command: Command,
  path: string,
  { prune }: { prune?: true },
): Promise<void> {
  const file = await ConfigFile.open(path, loadEnvironment());
  const plan = await withDirectory({ ifMissing: 'create', ifOlder: 'migrate' }, async (app) => {
    // The server could not read a provider's secret that was sealed with another key.
    await app.get(Vault).check(app.get(Database).reader);
    return app.get(ConfigService).apply(OPERATOR, file, { prune });
  });
  report(command, plan, [...planLines(plan), ...(plan.changes.length > 0 ? ['', 'Applied.'] : [])]);
}
