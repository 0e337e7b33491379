import { BackupService, verifyBackup } from '@rolebook/transfer';
import type { Command } from 'commander';
import { OPERATOR, withDirectory } from '../open-directory.js';
import { openFile } from '../open-file.js';
import { withProgressBar } from '../progress-bar.js';
import { report, usersAndRoles } from '../report.js';

export default async function restore(command: Command, file: string): Promise<void> {
  const backup = await openFile(file);
  // Before the database is opened, so that a bad file does not even create one.
  await verifyBackup(backup);
  const rows = await withDirectory({ ifMissing: 'create', ifOlder: 'migrate' }, (app) =>
    withProgressBar((progress) => app.get(BackupService).restore(OPERATOR, backup, progress)),
  );
  report(command, { file, rows }, [`Restored ${usersAndRoles(rows)} from ${file}.`]);
}
