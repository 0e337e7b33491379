import { once } from 'node:events';
import { FailedAfterSetup, type RunningServer, startServer } from '@rolebook/server';
import { loadSettings, type Settings } from '@rolebook/settings';
import type { Command } from 'commander';
import { releaseStartupMemory } from '../memory.js';
import { credentialLines, report } from '../report.js';

export default async function serve(command: Command): Promise<void> {
  const settings = loadSettings();
  const signal = Promise.race([once(process, 'SIGTERM'), once(process, 'SIGINT')]);
  const server = await startServer(settings).catch((error: unknown) => {
    if (!(error instanceof FailedAfterSetup)) throw error;
    const { firstAdmin } = error;
    report(command, { firstAdmin }, [
      'The first admin was created.',
      ...credentialLines(firstAdmin),
    ]);
    throw error.cause;
  });
  const { url, browserUrl, firstAdmin } = server;
  report(command, { url, browserUrl, firstAdmin }, greeting(server, settings));
  void releaseStartupMemory();
  await signal;
  await server.stop();
}

function greeting(
  { url, browserUrl, firstAdmin }: RunningServer,
  { admin, ldap }: Settings,
): string[] {
  const password = firstAdmin?.password;
  const credentials = password ? `${admin.username}:${password}` : admin.username;
  return [
    `Rolebook is listening on ${url}`,
    ...Object.entries(ldap.ports).flatMap(([scheme, port]) =>
      port ? `${scheme.toUpperCase()} is on port ${port} of ${ldap.host}` : [],
    ),
    ...(firstAdmin ? ['', 'The first admin was created.', ...credentialLines(firstAdmin)] : []),
    '',
    `Open ${browserUrl} in a browser, or try:`,
    `  curl -u ${shellWord(credentials)} ${url}/me`,
  ];
}

function shellWord(text: string): string {
  return /^[\w:@.-]+$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;
}
