import { Command } from 'commander';
import { lazyAction } from '../lazy-action.js';

export const exportCommand = new Command('export')
  .description('write users as CSV to standard output')
  .option('-o, --output <file>', 'write to this file instead')
  .option('--hashes', 'add the password hashes')
  .option('--attributes', 'add a column for each attribute')
  .option('--search <text>', 'only users with this in their username, email or name')
  .option('--role <role>', 'only users who are granted this role')
  .option('--enabled <true|false>', 'only enabled, or only disabled, users')
  .action(lazyAction(() => import('./export.action.js')));
