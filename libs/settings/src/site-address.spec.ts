import { loadSettings } from './load-settings.js';
import { SiteAddress } from './site-address.js';

const siteOf = (environment) => new SiteAddress(loadSettings(environment, 'no-such-file'));

test('it is PUBLIC_URL, else localhost while the server listens on loopback', () => {
  const urls = [{ PUBLIC_URL: 'https://id.example/a/' }, {}, { HOST: '::1', PORT: '80' }].map(
    (environment) => siteOf(environment).url,
  );
  expect(urls).toEqual(['https://id.example/a', 'http://localhost:8080', 'http://localhost']);
});

test('without one, the refusal names the setting', () => {
  expect(() => siteOf({ HOST: '0.0.0.0' }).require('passkeys-need-public-url')).toThrow(
    /^Passkeys .*PUBLIC_URL/,
  );
});
