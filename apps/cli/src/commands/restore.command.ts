import { Command } from 'commander';
import { lazyAction } from '../lazy-action.js';

export const restoreCommand = new Command('restore')
  .description('load a backup into a new database of either kind')
  .argument('<file>', 'the backup, or - for standard input')
  .action(lazyAction(() => import('./restore.action.js')));
