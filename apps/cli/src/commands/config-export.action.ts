import { ConfigService, toConfigFile } from '@rolebook/config';
import type { Command } from 'commander';
import { OPERATOR, withDirectory } from '../open-directory.js';
import { wantsJson } from '../report.js';

export default async function exportConfig(command: Command): Promise<void> {
  const document = await withDirectory({ ifMissing: 'refuse', ifOlder: 'refuse' }, (app) =>
    app.get(ConfigService).export(OPERATOR),
  );
  process.stdout.write(
    wantsJson(command) ? `${JSON.stringify(document, null, 2)}\n` : await toConfigFile(document),
  );
}
