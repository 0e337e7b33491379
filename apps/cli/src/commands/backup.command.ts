import { BackupService } from '@rolebook/transfer';
import { Command } from 'commander';
import { OPERATOR, withDirectory } from '../open-directory.js';
import { withProgressBar } from '../progress-bar.js';
import { report, usersAndRoles } from '../report.js';

export const backupCommand = new Command('backup')
  .description('save the whole directory to one file, also while the server runs')
  .argument('<file>', 'where to write the backup')
  .action(backUp);

async function backUp(this: Command, file: string): Promise<void> {
  const rows = await withDirectory({ ifMissing: 'refuse', ifOlder: 'accept' }, (app) =>
    withProgressBar((progress) => app.get(BackupService).backUp(OPERATOR, file, progress)),
  );
  report(this, { file, rows }, [`Saved ${usersAndRoles(rows)} to ${file}.`]);
}
