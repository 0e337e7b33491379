import { Command, InvalidArgumentError, Option } from 'commander';
import { collectGarbageSooner, keepNextTickFast, loadNestWithoutFetch } from './memory.js';

/** Loads an action, and with it Nest, only to run it. Help and usage errors need neither. */
function lazyAction<Args extends unknown[]>(
  load: () => Promise<{ default: (command: Command, ...args: Args) => Promise<void> }>,
): (this: Command, ...args: Args) => Promise<void> {
  return async function (...args) {
    keepNextTickFast();
    await loadNestWithoutFetch();
    const { default: action } = await load();
    collectGarbageSooner();
    await action(this, ...args);
  };
}

export const serveCommand = new Command('serve')
  .description('run the service in the foreground')
  .action(lazyAction(() => import('./commands/serve.action.js')));

export const importCommand = new Command('import')
  .description("add users from a table or another system's export, all or nothing")
  .argument('<file>', 'the file, or - for standard input')
  .option('--dry-run', 'give the report, and write nothing')
  .addOption(
    new Option('--existing <choice>', 'what to do with users who exist already')
      .choices(['fail', 'skip', 'update'])
      .default('fail'),
  )
  .option('--create-roles', 'create the roles that are missing')
  .option(
    '--map <column=field>',
    'read a column as this field or as attributes.NAME, or =ignore it; may be repeated',
    (entry: string, earlier?: string) => (earlier ? `${earlier}\n${entry}` : entry),
  )
  .option('--encoding <name>', 'the code page of a file that is not Unicode, such as windows-1250')
  .option(
    '--skip-unknown-hashes',
    'import users whose kind of hash cannot be verified, with no password',
  )
  .option('--invite', 'have the server mail a password link to each new user who has no password')
  .action(lazyAction(() => import('./commands/import.action.js')));

export const exportCommand = new Command('export')
  .description('write users as CSV to standard output')
  .option('-o, --output <file>', 'write to this file instead')
  .option('--hashes', 'add the password hashes')
  .option('--attributes', 'add a column for each attribute')
  .option('--search <text>', 'only users with this in their username, email or name')
  .option('--role <role>', 'only users who are granted this role')
  .option('--enabled <true|false>', 'only enabled, or only disabled, users')
  .action(lazyAction(() => import('./commands/export.action.js')));

const CONFIG_FILE = 'the YAML or JSON file, or - for standard input';
const PRUNE = 'delete what a list in the file leaves out';

export const configCommand = new Command('config')
  .description('keep roles, applications and providers in a file')
  .addCommand(
    new Command('export')
      .description('write them as YAML, or with --json as JSON, to standard output')
      .action(lazyAction(() => import('./commands/config-export.action.js'))),
  )
  .addCommand(
    new Command('plan')
      .description('show what a file would change, and who would gain and lose access')
      .argument('<file>', CONFIG_FILE)
      .option('--prune', PRUNE)
      .option('--check', 'exit with 2 if there are changes')
      .action(lazyAction(() => import('./commands/config-plan.action.js'))),
  )
  .addCommand(
    new Command('apply')
      .description('make the changes, all or nothing')
      .argument('<file>', CONFIG_FILE)
      .option('--prune', PRUNE)
      .action(lazyAction(() => import('./commands/config-apply.action.js'))),
  );

export const backupCommand = new Command('backup')
  .description('save the whole directory to one file, also while the server runs')
  .argument('<file>', 'where to write the backup')
  .action(lazyAction(() => import('./commands/backup.action.js')));

export const restoreCommand = new Command('restore')
  .description('load a backup into a new database of either kind')
  .argument('<file>', 'the backup, or - for standard input')
  .option(
    '--skip-ids <count>',
    'start the ids of new users and roles this much higher, past those given after the backup',
    (count: string) => {
      if (/^\d{1,7}$/.test(count)) return Number(count);
      throw new InvalidArgumentError('It must be a whole number from 0 to 9999999.');
    },
  )
  .action(lazyAction(() => import('./commands/restore.action.js')));

export const resetAdminCommand = new Command('reset-admin')
  .description('make a user an enabled admin with a new password, creating them if need be')
  .argument('[username]', 'by default, ADMIN_USERNAME')
  .option('--password-stdin', 'read the password from standard input instead of generating one')
  .action(lazyAction(() => import('./commands/reset-admin.action.js')));

export const rotateKeysCommand = new Command('rotate-keys')
  .description(
    'sign ID tokens with a new key; the old one stays published until its tokens have expired',
  )
  .option('--revoke', 'delete all earlier keys now, because they may have leaked')
  .action(lazyAction(() => import('./commands/rotate-keys.action.js')));
