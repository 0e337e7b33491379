import { readFileSync } from 'node:fs';
import { loadSettings } from '@rolebook/settings';
import { parse } from 'yaml';
import { succeed } from '../support/processes.js';

const { services, networks } = parse(readFileSync('docker-compose.yml', 'utf8'));

/** Compose expands variables as a shell does, and lets `environment` win over `env_file`. */
async function settingsInContainer(values) {
  const env = { MARIADB_PASSWORD: 'secret', ...values };
  const environment = services.rolebook.env_file === '.env' ? { ...env } : {};
  for (const [name, template] of Object.entries(services.rolebook.environment))
    environment[name] = await succeed('sh', ['-c', `printf %s "${template}"`], { env });
  return loadSettings(environment, 'no-such-file');
}

test('the compose file fixes no password, and the image is not root and checks its health', () => {
  expect(services.mariadb.environment.MARIADB_PASSWORD).toMatch(/^\$\{MARIADB_PASSWORD:\?/);
  expect(services.rolebook.environment.DATABASE_URL).toContain(':${MARIADB_PASSWORD}@mariadb');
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
  const [{ gateway }] = networks.default.ipam.config;
  const trusted = async (values) => (await settingsInContainer(values)).trustedProxies;
  expect(await trusted({ TRUST_PROXY: '127.0.0.1' })).toEqual(['127.0.0.1', gateway]);
  expect(await trusted({})).toEqual([]);
});
