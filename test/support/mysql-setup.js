import setUpBundle from './bundle-setup.js';
import { startMysql } from './mysql.js';

export default async function setUp() {
  await setUpBundle();
  if (process.env.TEST_MYSQL_URL) return;
  globalThis.mysql = await startMysql(process.env.TEST_MYSQL_VERSION);
  process.env.TEST_MYSQL_URL = globalThis.mysql.url;
}
