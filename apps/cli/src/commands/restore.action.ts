import { BackupService, type RestoreOptions, verifyBackup } from '@rolebook/transfer';
import type { Command } from 'commander';
import { OPERATOR, withDirectory } from '../open-directory.js';
import { openFile } from '../open-file.js';
import { withProgressBar } from '../progress-bar.js';
import { report, usersAndRoles } from '../report.js';

const REUSE_WARNING =
  'If users or roles were added after this backup, new ones will get their ids, and with them their accounts in your applications. To prevent that, restore into a new database again, with --skip-ids.';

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
  const skippedIds = options.skipIds ?? 0;
  const warnings = options.skipIds === undefined ? [REUSE_WARNING] : [];
  report(command, { file, rows, skippedIds, warnings }, [
    `Restored ${usersAndRoles(rows)} from ${file}.`,
    ...(skippedIds ? [`Skipped ${skippedIds} ids.`] : []),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ]);
}
