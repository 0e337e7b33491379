import { Command } from 'commander';
import { lazyAction } from '../lazy-action.js';

export const resetAdminCommand = new Command('reset-admin')
  .description('make a user an enabled admin with a new password, creating them if need be')
  .argument('[username]', 'by default, ADMIN_USERNAME')
  .option('--password-stdin', 'read the password from standard input instead of generating one')
  .action(lazyAction(() => import('./reset-admin.action.js')));
