import { Command } from 'commander';
import { lazyAction } from '../lazy-action.js';

export const serveCommand = new Command('serve')
  .description('run the service in the foreground')
  .action(lazyAction(() => import('./serve.action.js')));
