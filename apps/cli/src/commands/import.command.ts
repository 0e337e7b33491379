import { Command, Option } from 'commander';
import { lazyAction } from '../lazy-action.js';

export const importCommand = new Command('import')
  .description('add users from CSV, htpasswd or JSON, all or nothing')
  .argument('<file>', 'the file, or - for standard input')
  .option('--dry-run', 'give the report, and write nothing')
  .addOption(
    new Option('--existing <choice>', 'what to do with users who exist already')
      .choices(['fail', 'skip', 'update'])
      .default('fail'),
  )
  .option('--create-roles', 'create the roles that are missing')
  .option('--invite', 'have the server mail a password link to each new user who has no password')
  .action(lazyAction(() => import('./import.action.js')));
