import { Command } from 'commander';
import { lazyAction } from '../lazy-action.js';

export const backupCommand = new Command('backup')
  .description('save the whole directory to one file, also while the server runs')
  .argument('<file>', 'where to write the backup')
  .action(lazyAction(() => import('./backup.action.js')));
