import { text } from 'node:stream/consumers';
import { AdminRecovery } from '@rolebook/credentials';
import { Settings } from '@rolebook/settings';
import { Command } from 'commander';
import { OPERATOR, withDirectory } from '../open-directory.js';
import { credentialLines, report } from '../report.js';

export const resetAdminCommand = new Command('reset-admin')
  .description('make a user an enabled admin with a new password, creating them if need be')
  .argument('[username]', 'by default, ADMIN_USERNAME')
  .option('--password-stdin', 'read the password from standard input instead of generating one')
  .action(resetAdmin);

async function resetAdmin(
  this: Command,
  username: string | undefined,
  options: { passwordStdin?: true },
): Promise<void> {
  const chosen = options.passwordStdin
    ? (await text(process.stdin)).replace(/\r?\n$/, '')
    : undefined;
  const admin = await withDirectory({ ifMissing: 'refuse', ifOlder: 'migrate' }, (app) =>
    app.get(AdminRecovery).reset(OPERATOR, username ?? app.get(Settings).admin.username, chosen),
  );
  const details = admin.password ? credentialLines(admin) : [];
  report(this, admin, [`${admin.username} is an admin with a new password.`, ...details]);
}
