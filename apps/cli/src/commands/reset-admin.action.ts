import { text } from 'node:stream/consumers';
import { AdminRecovery } from '@rolebook/credentials';
import { Settings } from '@rolebook/settings';
import type { Command } from 'commander';
import { OPERATOR, withDirectory } from '../open-directory.js';
import { credentialLines, report } from '../report.js';

export default async function resetAdmin(
  command: Command,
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
  report(command, admin, [`${admin.username} is an admin with a new password.`, ...details]);
}
