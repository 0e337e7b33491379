import type { AdminCredentials } from '@rolebook/credentials';
import { DatabaseUnavailable } from '@rolebook/database';
import { describeFault, explain, Refusal } from '@rolebook/directory';
import { type BackupCounts, ImportRefused } from '@rolebook/transfer';
import type { Command } from 'commander';

function wantsJson(command: Command): boolean {
  return command.optsWithGlobals().json === true;
}

export function report(
  command: Command,
  facts: object,
  lines: string[],
  stream: NodeJS.WriteStream = process.stdout,
): void {
  stream.write(`${wantsJson(command) ? JSON.stringify(facts) : lines.map(printable).join('\n')}\n`);
}

export function reportFailure(command: Command, error: unknown): void {
  let message = error instanceof Error ? error.message : String(error);
  if (error instanceof DatabaseUnavailable && error.cause) message += ` (${String(error.cause)})`;
  const rows = error instanceof ImportRefused ? error.faults : [];
  const lines = rows.map((fault) =>
    explain({ code: 'row-fault', row: fault.row, faults: [fault] }),
  );
  const errors = error instanceof Refusal ? error.faults.map(describeFault) : [];
  const summary = `rolebook: ${error instanceof ImportRefused ? explain(error.summary) : message}`;
  report(
    command,
    { error: message, errors },
    [...lines, summary],
    wantsJson(command) ? process.stdout : process.stderr,
  );
}

export function credentialLines({ username, password }: AdminCredentials): string[] {
  return [
    `  Username: ${username}`,
    password ? `  Password: ${password}` : '  It has the password in ADMIN_PASSWORD.',
    ...(password ? ['  Keep it now. It is not shown again.'] : []),
  ];
}

export function usersAndRoles({ users = 0, roles }: BackupCounts): string {
  return `${users} ${users === 1 ? 'user' : 'users'} and ${roles} roles`;
}

/** Text from a file must not steer the terminal. */
function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, '\uFFFD');
}
