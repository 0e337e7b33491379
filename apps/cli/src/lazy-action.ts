import type { Command } from 'commander';
import { collectGarbageSooner } from './memory.js';

/** Loads an action, and with it Nest, only to run it. Help and usage errors need neither. */
export function lazyAction<Args extends unknown[]>(
  load: () => Promise<{ default: (command: Command, ...args: Args) => Promise<void> }>,
): (this: Command, ...args: Args) => Promise<void> {
  return async function (...args) {
    const { default: action } = await load();
    collectGarbageSooner();
    await action(this, ...args);
  };
}
