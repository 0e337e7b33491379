import { Command } from 'commander';
import { lazyAction } from '../lazy-action.js';

export const rotateKeysCommand = new Command('rotate-keys')
  .description(
    'sign ID tokens with a new key; the old one stays published until its tokens have expired',
  )
  .option('--revoke', 'delete all earlier keys now, because they may have leaked')
  .action(lazyAction(() => import('./rotate-keys.action.js')));
