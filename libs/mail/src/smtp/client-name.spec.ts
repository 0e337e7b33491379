import { clientName } from './client-name.js';

test.each([
  { site: 'https://id.example.com:8443/rolebook', name: 'id.example.com' },
  { site: 'https://id.example.com.', name: 'id.example.com' },
  { site: 'http://rolebook', name: 'xn--bcher-kva.example' },
  { site: 'http://127.0.0.1:8080', name: 'xn--bcher-kva.example' },
  { site: 'http://[::1]', name: 'xn--bcher-kva.example' },
  { site: undefined, name: 'xn--bcher-kva.example' },
])('the site $site greets as $name', ({ site, name }) =>
  expect(clientName(site, 'rolebook@bücher.example')).toBe(name),
);
