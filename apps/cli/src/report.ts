import { ConfigRefused } from '@rolebook/config';
import type { AdminCredentials } from '@rolebook/credentials';
import { DatabaseUnavailable } from '@rolebook/database';
import { describeFault, explain, Refusal } from '@rolebook/directory';
import { type BackupCounts, ImportRefused } from '@rolebook/transfer';
import type { Command } from 'commander';

export function wantsJson(command: Command): boolean {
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
  const errors = error instanceof Refusal ? error.faults.map(describeFault) : [];
  report(
    command,
    { error: message, errors },
    fileFaultLines(error) ?? [`rolebook: ${message}`],
    wantsJson(command) ? process.stdout : process.stderr,
  );
}

function fileFaultLines(error: unknown): string[] | undefined {
  if (error instanceof ConfigRefused) return [...error.lines, `rolebook: ${error.summary}`];
  if (!(error instanceof ImportRefused)) return undefined;
  return [
    ...error.faults.map((fault) => explain({ code: 'row-fault', row: fault.row, faults: [fault] })),
    `rolebook: ${explain(error.summary)}`,
  ];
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
