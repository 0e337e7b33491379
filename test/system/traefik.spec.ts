import { parse, stringify } from 'yaml';
import { startGated } from '../support/gated-applications.js';
import { startServer } from '../support/server.js';

function withStricterRouter(block) {
  const { http } = parse(block);
  const { forwardAuth } = http.middlewares['shop-check'];
  http.middlewares['admin-check'] = {
    forwardAuth: { ...forwardAuth, address: `${forwardAuth.address}&role=ADMIN` },
  };
  http.routers['shop-admin'] = {
    rule: 'Host(`shop.test`) && PathPrefix(`/admin`)',
    middlewares: ['rolebook-relay', 'admin-check', 'no-tunnel'],
    service: 'shop',
  };
  return stringify({ http });
}

test("asking for a WebSocket does not get past an operator's stricter router", async () => {
  const { admin } = await startServer();
  await admin.enrol('ben');
  await admin.enrol('ada', { roles: ['ADMIN'] });
  const shop = await startGated(admin, undefined, 'traefik', { name: 'shop' }, withStricterRouter);
  const status = (username, path) =>
    shop.visitor.as(username).with({ upgrade: 'websocket' }).status(path);
  expect([
    await status('ben', '/'),
    await status('ben', '/admin'),
    await status('ada', '/admin'),
  ]).toEqual([200, 403, 200]);
});
