// Loaded into a process with --import. It adds the URL of each imported module to IMPORTS_FILE,
// and at the end the names of the parts of Node that were loaded.
import { appendFileSync } from 'node:fs';
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  register(import.meta.url);
  process.on('exit', () =>
    appendFileSync(process.env.IMPORTS_FILE, `${process.moduleLoadList.join('\n')}\n`),
  );
}

export function load(url, context, next) {
  appendFileSync(process.env.IMPORTS_FILE, `${url}\n`);
  return next(url, context);
}
