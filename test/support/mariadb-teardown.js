import tearDownBundle from './bundle-teardown.js';

export default async function tearDown() {
  tearDownBundle();
  await globalThis.mariadb?.remove();
}
