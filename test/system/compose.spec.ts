import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSettings } from '@rolebook/settings';
import { tempFolder } from '../support/cleanup.js';
import { installFromCondaForge } from '../support/conda.js';
import { succeed } from '../support/processes.js';

let compose;
beforeAll(async () => {
  const programs = await installFromCondaForge('docker-compose=2.26.0', tempFolder());
  compose = join(programs, 'docker-compose');
});

/** What Compose would start, given these values in `.env`. This needs no Docker engine. */
async function projectWith(values) {
  const cwd = tempFolder();
  copyFileSync('docker-compose.yml', join(cwd, 'docker-compose.yml'));
  const lines = Object.entries(values).map(([name, value]) => `${name}=${value}`);
  writeFileSync(join(cwd, '.env'), lines.join('\n'));
  return JSON.parse(
    await succeed(compose, ['config', '--format=json'], { cwd, env: { HOME: cwd } }),
  );
}

async function settingsInContainer(values) {
  const { services } = await projectWith({ MARIADB_PASSWORD: 'secret', ...values });
  return loadSettings(services.rolebook.environment, 'no-such-file');
}

test('the compose file fixes no password, and the image is not root and checks its health', async () => {
  await expect(projectWith({})).rejects.toThrow('Set MARIADB_PASSWORD in .env');
  expect(readFileSync('Dockerfile', 'utf8')).toMatch(/^USER node$.*^HEALTHCHECK /ms);
});

test('settings in .env reach the container, but for its address and its database', async () => {
  const settings = await settingsInContainer({
    LOG_LEVEL: 'debug',
    HOST: '127.0.0.1',
    PORT: '3000',
    DATABASE_URL: 'sqlite:./data/rolebook.db',
    DATABASE_URL_FILE: '/run/secrets/database',
  });
  expect(settings).toMatchObject({
    logLevel: 'debug',
    host: '0.0.0.0',
    port: 8080,
    database: { host: 'mariadb', password: 'secret' },
  });
});

test('the gateway is trusted as a proxy only if TRUST_PROXY is set', async () => {
  const { networks } = await projectWith({ MARIADB_PASSWORD: 'secret' });
  const [{ gateway }] = networks.default.ipam.config;
  const trusted = async (values) => (await settingsInContainer(values)).trustedProxies;
  expect(await trusted({ TRUST_PROXY: '127.0.0.1' })).toEqual(['127.0.0.1', gateway]);
  expect(await trusted({})).toEqual([]);
});
