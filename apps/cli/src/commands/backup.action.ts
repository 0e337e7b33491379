import { BackupService } from '@rolebook/transfer';
import type { Command } from 'commander';
import { OPERATOR, withDirectory } from '../open-directory.js';
import { withProgressBar } from '../progress-bar.js';
import { report, usersAndRoles } from '../report.js';

export default async function backUp(command: Command, file: string): Promise<void> {
  const rows = await withDirectory({ ifMissing: 'refuse', ifOlder: 'accept' }, (app) =>
    withProgressBar((progress) => app.get(BackupService).backUp(OPERATOR, file, progress)),
  );
  report(command, { file, rows }, [`Saved ${usersAndRoles(rows)} to ${file}.`]);
}
