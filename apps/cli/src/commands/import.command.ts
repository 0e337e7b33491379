import { Command, Option } from 'commander';
import { lazyAction } from '../lazy-action.js';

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
  .action(lazyAction(() => import('./import.action.js')));
