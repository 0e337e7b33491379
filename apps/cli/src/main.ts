#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import {
  backupCommand,
  configCommand,
  exportCommand,
  importCommand,
  resetAdminCommand,
  restoreCommand,
  rotateKeysCommand,
  serveCommand,
} from './commands.js';

const EXIT_FAILURE = 1;
const EXIT_USAGE = 2;

const manifest: { version: string } = createRequire(import.meta.url)('rolebook/package.json');

const program = new Command('rolebook')
  .description('A directory of users and roles. Settings come from the environment and from .env.')
  .version(manifest.version)
  .option('--json', 'print the report as JSON')
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError('Add --help to see the usage.')
  .exitOverride();

for (const command of [
  serveCommand,
  importCommand,
  exportCommand,
  configCommand,
  backupCommand,
  restoreCommand,
  resetAdminCommand,
  rotateKeysCommand,
]) {
  program.addCommand(command.copyInheritedSettings(program));
  for (const inner of command.commands) inner.copyInheritedSettings(program);
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode && EXIT_USAGE;
  } else {
    const { reportFailure } = await import('./report.js');
    reportFailure(program, error);
    process.exitCode = EXIT_FAILURE;
    // A start that fails while Nest builds its modules leaves connections that nothing can close.
    // The process is ended for them, but only once a slow reader has taken the whole report.
    for (const stream of [process.stdout, process.stderr])
      await new Promise((resolve) => stream.write('', resolve));
    setTimeout(() => process.exit(), 2000).unref();
  }
}
