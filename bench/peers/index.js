import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import bcrypt from 'bcrypt';
import { freePort, succeed } from '../../test/support/processes.js';
import { basic, PASSWORD, person, RETURNING, spread } from '../dataset.js';
import { get, loadOf } from '../load.js';
import { folder, serve } from '../workspace.js';

async function serveScript(name, ...args) {
  const port = await freePort();
  return (
    await serve(port, process.execPath, [resolve('bench/peers', name), port, ...args], {
      NODE_ENV: 'production',
    })
  ).url;
}

export async function ceiling() {
  return loadOf(await serveScript('ceiling.js'), [['/']]);
}

/** Knows the same clients, and says the same of the service's user. */
export function inMemoryProvider(settings) {
  return serveScript('oidc-provider.js', JSON.stringify(settings));
}

export async function betterAuth(users) {
  await succeed('npm', ['ci', '--omit=peer', '--ignore-scripts'], {
    cwd: 'bench',
    env: process.env,
  });
  const url = await serveScript('better-auth.js', users);
  const as = (n) => ({ authorization: `Bearer token${n}` });
  // It answers 200 also when it finds no session or no user, so the first answer is looked at.
  const checked = async (requests, isRight) => {
    const [path, headers] = requests[0];
    if (!isRight(await get(url + path, headers)))
      throw new Error(`better-auth's answer to ${path} is wrong.`);
    return loadOf(url, requests);
  };
  const some = spread(20_000, users);
  const list = '/api/auth/admin/list-users?limit=20';
  return {
    check: await checked(
      spread(RETURNING, users).map((n) => ['/api/auth/get-session', as(n)]),
      (answer) => answer?.user,
    ),
    'one user': await checked(
      some.map((n) => [`/api/auth/admin/get-user?id=user${n}`, as(0)]),
      (answer) => answer.email,
    ),
    // Its first pages, which are its quickest.
    page: await checked(
      spread(16, 320).map((n) => [`${list}&offset=${n}`, as(0)]),
      (answer) => answer.users.length === 20,
    ),
    search: await checked(
      some.map((n) => [
        `${list}&searchField=email&searchOperator=contains&searchValue=${person(n).username}`,
        as(0),
      ]),
      (answer) => answer.users.length === 1,
    ),
  };
}

export async function proxies(users) {
  const usernames = spread(RETURNING, users).map((n) => person(n).username);
  const hashes = await Promise.all(usernames.map(() => bcrypt.hash(PASSWORD, 10)));
  const entries = (separator) =>
    usernames.map((name, n) => name + separator + hashes[n]).join('\n');
  const requests = usernames.map((name) => ['/index.html', basic(name)]);
  const write = (name, text) => writeFileSync(join(folder, name), text);

  const caddyPort = await freePort();
  write(
    'Caddyfile',
    `{\nadmin off\n}\nhttp://127.0.0.1:${caddyPort} {\nbind 127.0.0.1\nbasicauth {\n${entries(' ')}\n}\nrespond ok\n}`,
  );
  const caddy = await serve(caddyPort, 'caddy', ['run'], { HOME: folder });
  for (const [path, headers] of requests) await get(caddy.url + path, headers);

  const nginxPort = await freePort();
  const temp = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${name};`,
  );
  write('htpasswd', `${entries(':')}\n`);
  write('index.html', 'ok');
  write(
    'nginx.conf',
    `daemon off; pid nginx.pid; events {} http { access_log off; ${temp.join(' ')}
    server { listen 127.0.0.1:${nginxPort}; root ${folder}; auth_basic bench; auth_basic_user_file htpasswd; } }`,
  );
  const nginx = await serve(nginxPort, 'nginx', [
    '-e',
    'stderr',
    '-p',
    folder,
    '-c',
    join(folder, 'nginx.conf'),
  ]);

  // More connections would leave nginx hashing on into the next measurement.
  const nginxLoad = loadOf(nginx.url, requests);
  return {
    caddy: loadOf(caddy.url, requests),
    nginx: (options) => nginxLoad({ ...options, connections: 2 }),
  };
}
