import { appendFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { atEnd, tempFolder } from './cleanup.js';
import { installFromCondaForge } from './conda.js';
import { freePort, launch, listening, PATH, succeed } from './processes.js';

/** What Gitea's installer would write, and nothing that calls another host. */
const settingsAt = (port) => `
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
ROOT_URL = http://127.0.0.1:${port}/
DISABLE_SSH = true
OFFLINE_MODE = true

[database]
DB_TYPE = sqlite3

[security]
INSTALL_LOCK = true

[cron.update_checker]
ENABLED = false
`;

/** A new Gitea that has yet to start. `shell` runs a command line that calls `gitea`. */
export async function installGitea() {
  const folder = tempFolder();
  const [programs, port] = await Promise.all([
    installFromCondaForge('gitea=1.25.5', folder),
    freePort(),
  ]);
  const conf = join(folder, 'custom', 'conf');
  const configure = (settings) => appendFileSync(join(conf, 'app.ini'), `${settings}\n`);
  const env = {
    PATH: `${programs}:${PATH}`,
    HOME: folder,
    GITEA_WORK_DIR: folder,
    GITEA_I_AM_BEING_UNSAFE_RUNNING_AS_ROOT: 'true',
  };
  const shell = (command) => succeed('sh', ['-c', command], { env });
  mkdirSync(conf, { recursive: true });
  configure(settingsAt(port));
  await shell('gitea migrate');
  return {
    url: `http://127.0.0.1:${port}`,
    configure,
    shell,
    async start() {
      const run = launch(join(programs, 'gitea'), ['web'], { env });
      atEnd(() => run.stop('SIGKILL'));
      await listening(run, port);
    },
  };
}
