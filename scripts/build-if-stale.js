// Builds unless dist is newer than every source file, so that `npm start` is quick.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).map((name) => join(folder, name));

const built = modified('dist/apps/cli/src/main.js');
const sources = ['tsconfig.json', 'nest-cli.json', ...filesIn('apps'), ...filesIn('libs')];

if (sources.some((path) => modified(path) > built)) {
  process.exitCode = spawnSync('npm run build', { shell: true, stdio: 'inherit' }).status ?? 1;
}
