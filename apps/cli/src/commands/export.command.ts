import { pipeline } from 'node:stream/promises';
import { parse } from '@rolebook/directory';
import { exportQuery, ExportService } from '@rolebook/transfer';
import { Command } from 'commander';
import { OPERATOR, withDirectory } from '../open-directory.js';
import { report } from '../report.js';

interface Options {
  output?: string;
  hashes?: true;
  search?: string;
  role?: string;
  enabled?: string;
}

export const exportCommand = new Command('export')
  .description('write users as CSV to standard output')
  .option('-o, --output <file>', 'write to this file instead')
  .option('--hashes', 'add the password hashes')
  .option('--search <text>', 'only users with this in their username, email or name')
  .option('--role <role>', 'only users who are granted this role')
  .option('--enabled <true|false>', 'only enabled, or only disabled, users')
  .action(exportUsers);

async function exportUsers(
  this: Command,
  { output, hashes, search, role, enabled }: Options,
): Promise<void> {
  const query = { ...parse(exportQuery, { q: search, role, enabled }), hashes };
  await withDirectory({ ifMissing: 'refuse', ifOlder: 'refuse' }, async (app) => {
    const exporter = app.get(ExportService);
    if (output) await exporter.save(OPERATOR, query, output);
    else await pipeline(await exporter.csv(OPERATOR, query), process.stdout);
  });
  if (output) report(this, { file: output }, [`Exported to ${output}.`]);
}
