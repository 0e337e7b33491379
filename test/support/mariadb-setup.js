import { startMariadb } from './mariadb.js';

export default async function setUp() {
  if (process.env.TEST_DATABASE_URL) return;
  globalThis.mariadb = await startMariadb();
  process.env.TEST_DATABASE_URL = globalThis.mariadb.url;
}
