import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { tempFolder } from './cleanup.js';
import { until } from './processes.js';

/** The time of the servers that are started with its `settings`. */
export function newClock() {
  const file = join(tempFolder(), 'clock');
  let shift = 0;
  writeFileSync(file, '0');
  const now = () => Date.now() + shift;
  return {
    settings: {
      CLOCK_FILE: file,
      NODE_OPTIONS: `--import=${resolve('test/support/shifted-clock.js')}`,
    },
    now,
    /** An instant after all that has happened, and before all that will. */
    async mark() {
      const at = new Date(now()).toISOString();
      await delay(2);
      return at;
    },
    async advance(milliseconds, ...servers) {
      writeFileSync(file, String((shift += milliseconds)));
      for (const { run } of servers) {
        run.child.kill('SIGUSR2');
        await until('the clock to move', () => run.stdout.includes(`ahead by ${shift}.`));
      }
    },
  };
}
