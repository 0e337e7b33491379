import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { atEnd, tempFolder } from './cleanup.js';
import { Client } from './client.js';
import { installFromCondaForge } from './conda.js';
import { launch, listening, whileRunning } from './processes.js';

/** A section's first code block in the language, with the example's addresses replaced by real ones. */
export function recipe(page, heading, addresses = {}, language = '\\w+') {
  const section = readFileSync(`docs/${page}`, 'utf8').split(`# ${heading}\n`)[1];
  const [, block] = new RegExp('```' + language + '\\n(.*?)```', 's').exec(section);
  return Object.entries(addresses).reduce(
    (text, [example, real]) => text.replaceAll(example, real),
    block,
  );
}

export function startNginx(port, config) {
  const folder = tempFolder();
  chmodSync(folder, 0o755);
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${folder}/${name};`,
  );
  const file = join(folder, 'nginx.conf');
  writeFileSync(
    file,
    `daemon off; pid ${folder}/pid; events {} http { access_log off; ${paths.join(' ')} ${config} }`,
  );
  return started(launch('nginx', ['-e', 'stderr', '-c', file]), port);
}

export function startCaddy(port, config) {
  const folder = tempFolder();
  const file = join(folder, 'Caddyfile');
  writeFileSync(file, `{\nadmin off\nauto_https off\ndefault_bind 127.0.0.1\n}\n${config}`);
  return started(
    launch('caddy', ['run', '--config', file, '--adapter', 'caddyfile'], { env: { HOME: folder } }),
    port,
  );
}

/** Takes dynamic configuration in YAML. */
export async function startTraefik(port, config) {
  const folder = tempFolder();
  const file = join(folder, 'dynamic.yml');
  writeFileSync(file, config);
  const run = launch(join(await installFromCondaForge('traefik=3.7.1', folder), 'traefik'), [
    `--entryPoints.web.address=127.0.0.1:${port}`,
    `--providers.file.filename=${file}`,
    '--global.checkNewVersion=false',
  ]);
  const client = await started(run, port);
  // It listens before it has read the file.
  const [, host] = /Host\(`(.*?)`\)/.exec(config);
  const hasRoutes = async () => (await client.with({ host }).status('/')) !== 404;
  await whileRunning(run, 'the routes to load', hasRoutes);
  return client;
}

async function started(run, port) {
  atEnd(() => run.stop());
  await listening(run, port);
  return new Client(`http://127.0.0.1:${port}`);
}
