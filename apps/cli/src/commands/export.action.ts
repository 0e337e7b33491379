import { pipeline } from 'node:stream/promises';
import { parse } from '@rolebook/directory';
import { exportQuery, ExportService } from '@rolebook/transfer';
import type { Command } from 'commander';
import { OPERATOR, withDirectory } from '../open-directory.js';
import { report } from '../report.js';

interface Options {
  output?: string;
  hashes?: true;
  attributes?: true;
  search?: string;
  role?: string;
  enabled?: string;
}

export default async function exportUsers(
  command: Command,
  { output, hashes, attributes, search, role, enabled }: Options,
): Promise<void> {
  const query = { ...parse(exportQuery, { q: search, role, enabled }), hashes, attributes };
  await withDirectory({ ifMissing: 'refuse', ifOlder: 'refuse' }, async (app) => {
    const exporter = app.get(ExportService);
    if (output) await exporter.save(OPERATOR, query, output);
    else await pipeline(await exporter.csv(OPERATOR, query), process.stdout);
  });
  if (output) report(command, { file: output }, [`Exported to ${output}.`]);
}
