import { symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { atEnd, tempFolder } from './cleanup.js';
import { launch, whileRunning } from './processes.js';

type Run = ReturnType<typeof launch>;

/** Runs a program from the manual in a folder of its own, with this project's packages. */
export function startExample(source: string, env: Record<string, string>): Run {
  const folder = tempFolder();
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  writeFileSync(join(folder, 'example.mjs'), source);
  const run = launch(process.execPath, ['example.mjs'], { cwd: folder, env });
  atEnd(() => run.stop('SIGKILL'));
  return run;
}

/** The groups of the pattern, once the program has printed it. */
export async function printed(run: Run, pattern: RegExp): Promise<string[]> {
  const match = await whileRunning(run, `it printed ${pattern}`, () => pattern.exec(run.stdout));
  return match.slice(1);
}

/** The last line of a program that ends well. */
export async function lastLine(run: Run): Promise<string | undefined> {
  const { code, stdout, stderr } = await run.ended;
  if (code !== 0) throw new Error(`The example ended with ${code}: ${stdout}${stderr}`);
  return stdout.trim().split('\n').at(-1);
}
