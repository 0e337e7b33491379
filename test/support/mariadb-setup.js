import setUpBundle from './bundle-setup.js';
import { NO_FSYNC, startMariadb } from './mariadb.js';

export default async function setUp() {
  await setUpBundle();
  if (process.env.TEST_DATABASE_URL) return;
  globalThis.mariadb = await startMariadb(NO_FSYNC);
  process.env.TEST_DATABASE_URL = globalThis.mariadb.url;
}
