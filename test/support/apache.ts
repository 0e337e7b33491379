import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { atEnd, tempFolder } from './cleanup.js';
import { launch, listening } from './processes.js';

const MODULES = ['mpm_event', 'authn_core', 'authz_core', 'authz_user', 'include'];

/** Serves `page` at /page, with its server-side includes filled in. */
export async function startApache(port, modules, config, page) {
  const folder = tempFolder();
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, 'page'), page);
  const file = join(folder, 'apache.conf');
  writeFileSync(
    file,
    `${[...MODULES, ...modules].map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`).join('\n')}
    ServerName 127.0.0.1
    Listen 127.0.0.1:${port}
    User nobody
    Group nogroup
    PidFile ${folder}/pid
    ErrorLog "|/bin/cat"
    DocumentRoot ${folder}
    <Files page>
      Options +IncludesNOEXEC
      ForceType text/html
      SetOutputFilter INCLUDES
    </Files>
    ${config}`,
  );
  // Apache ends by signalling its whole process group, so it gets one of its own.
  const run = launch('apache2', ['-d', folder, '-f', file, '-DFOREGROUND'], { detached: true });
  atEnd(() => run.stop());
  await listening(run, port);
}
