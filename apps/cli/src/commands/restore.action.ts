import { BackupService, type RestoreOptions, verifyBackup } from '@rolebook/transfer';
import type { Command } from 'commander';
import { OPERATOR, withDirectory } from '../open-directory.js';
import { openFile } from '../open-file.js';
import { withProgressBar } from '../progress-bar.js';
import { report, usersAndRoles } from '../report.js';

const REUSE_WARNING = [
  'If users or roles were added after this backup was made, restore it anew with --skip-ids.',
  'Otherwise new ones get their ids, and with them their accounts in your applications.',
];

export default async function restore(
  command: Command,
  file: string,
  options: RestoreOptions,
): Promise<void> {
  const backup = await openFile(file);
  // Before the database is opened, so that a bad file does not even create one.
  await verifyBackup(backup);
  const rows = await withDirectory({ ifMissing: 'create', ifOlder: 'migrate' }, (app) =>
    withProgressBar((progress) =>
      app.get(BackupService).restore(OPERATOR, backup, options, progress),
    ),
  );
  report(command, { file, rows }, [
    `Restored ${usersAndRoles(rows)} from ${file}.`,
    ...(options.skipIds === undefined ? REUSE_WARNING : []),
  ]);
}
