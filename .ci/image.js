// Builds the Dockerfile with buildah, which needs no Docker engine, and tries the image.
// Run it as root from the checkout, with the version of Node that the Dockerfile names.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort, launch, succeed, whileRunning } from '../test/support/processes.js';
import { makeBaseRoot, NODE_UID, npmSetting } from './image-base.js';

const folder = mkdtempSync(join(tmpdir(), 'rolebook-image-'));
const volume = join(folder, 'volume');
const storage = ['--storage-driver=vfs', `--root=${folder}/store`, `--runroot=${folder}/run`];
const options = { env: { BUILDAH_ISOLATION: 'chroot', TMPDIR: folder } };

const buildah = async (...args) =>
  (await succeed('buildah', [...storage, ...args], options)).trim();

async function commitBase() {
  const [, name] = /^FROM (\S+)/m.exec(readFileSync('Dockerfile', 'utf8'));
  const [, major, suite] = /^node:(\d+)-(\w+)-slim$/.exec(name);
  assert.equal(process.versions.node.split('.')[0], major, `This needs Node ${major}.`);
  const container = await buildah('from', 'scratch');
  await buildah('add', container, await makeBaseRoot(folder, suite), '/');
  await buildah('config', '--env=PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin', container);
  await buildah('commit', '--rm', container, name);
}

async function build() {
  const cache = `--volume=${await npmSetting('cache')}:/root/.npm`;
  // buildah allows 1,024 open files by default, and npm may open more when its cache answers quickly.
  const files = (await succeed('sh', ['-c', 'ulimit -Hn'])).trim();
  const limit = `--ulimit=nofile=${files}:${files}`;
  await buildah('build', '--pull-never', '--format=docker', cache, limit, '--tag=rolebook', '.');
  return JSON.parse(await buildah('inspect', '--type=image', 'rolebook')).Docker.config;
}

/** As in Docker, the new volume gets the owner and the mode that its folder has in the image. */
async function createContainer() {
  const container = await buildah('from', '--pull-never', 'rolebook');
  await succeed('cp', ['-a', join(await buildah('mount', container), 'data'), volume]);
  // Otherwise buildah mounts a folder of its own over the one that it is given.
  await buildah('config', '--volume=/data-', container);
  return container;
}

/** Starts the image's command, lets `use` try it, and stops it as Docker would. */
async function whileServing(container, { Entrypoint, Cmd }, use) {
  const port = await freePort();
  // The container shares the machine's network.
  const settings = ['--env=HOST=127.0.0.1', `--env=PORT=${port}`, `--volume=${volume}:/data`];
  const inside = (...command) => [...storage, 'run', ...settings, container, '--', ...command];
  const printPid = ['sh', '-c', 'echo "pid $$"; exec "$@"', 'sh'];
  const run = launch('buildah', inside(...printPid, ...Entrypoint, ...Cmd), options);
  const printed = (pattern) => whileRunning(run, pattern, () => pattern.exec(run.stdout)?.[1]);
  const exec = (...command) => launch('buildah', inside(...command), options).ended;
  const pid = Number(await printed(/pid (\d+)/));
  try {
    await printed(/listening on (\S+)/);
    await use({ url: `http://127.0.0.1:${port}`, pid, printed, exec });
  } finally {
    if (run.code === undefined) process.kill(pid);
    await run.ended;
  }
  assert.equal(run.code, 0, run.stderr);
  return exec;
}

async function signIn(url, password) {
  const { headers } = await fetch(`${url}/login`, {
    method: 'POST',
    body: new URLSearchParams({ username: 'admin', password }),
    redirect: 'manual',
  });
  const cookie = headers.getSetCookie().map((line) => line.split(';')[0]);
  const me = await fetch(`${url}/me`, { headers: { cookie: cookie.join('; ') } });
  return { status: me.status, username: (await me.json()).username };
}

async function tryImage(config) {
  const { Volumes, ExposedPorts, Env, Healthcheck } = config;
  assert.deepEqual(
    { Volumes, ExposedPorts, address: Env.filter((line) => /^(HOST|PORT)=/.test(line)) },
    {
      Volumes: { '/data': {} },
      ExposedPorts: { '8080/tcp': {} },
      address: ['HOST=0.0.0.0', 'PORT=8080'],
    },
  );
  const healthCheck = Healthcheck.Test.slice(1);
  const admin = { status: 200, username: 'admin' };
  let password;

  const container = await createContainer();
  const execStopped = await whileServing(container, config, async ({ url, pid, printed, exec }) => {
    password = await printed(/Password: (\S+)\n/);
    assert.match(
      readFileSync(`/proc/${pid}/status`, 'utf8'),
      new RegExp(`^Uid:\t${NODE_UID}\t`, 'm'),
    );
    assert.equal((await fetch(`${url}/health`)).status, 200);
    assert.equal((await exec(...healthCheck)).code, 0);
    assert.deepEqual(await signIn(url, password), admin);
    assert.match((await exec('rolebook', 'export')).stdout, /\badmin\b/);
  });
  assert.notEqual((await execStopped(...healthCheck)).code, 0);
  assert.equal(statSync(join(volume, 'data', 'rolebook.db')).uid, NODE_UID);

  await whileServing(container, config, async ({ url }) => {
    assert.deepEqual(await signIn(url, password), admin);
  });
}

try {
  await commitBase();
  console.log('Made the base image.');
  const config = await build();
  console.log('Built the Dockerfile.');
  await tryImage(config);
  console.log('The image serves as the user node, and keeps its data in the volume.');
} finally {
  await succeed('rm', ['-rf', '--one-file-system', folder]);
}
