import { atEnd } from '../support/cleanup.js';
import { linkIn, times } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { startMariadb } from '../support/mariadb.js';
import { startServer } from '../support/server.js';

const USERS = 40_000;

let admin, database;
beforeAll(async () => {
  // A server of its own, since it counts the rows that all of its clients read.
  const mariadb = await startMariadb();
  atEnd(() => mariadb.remove());
  database = await newDatabase('mysql', mariadb.url);
  ({ admin } = await startServer({}, { database }));
  // Three orders are all ties: one createdAt, no email, and one last name or none.
  const rows = times(USERS, (n) => ({ username: `u${n}`, lastName: n % 2 ? 'Ng' : null }));
  await admin.post('/users/import', rows);
  await database.query('ANALYZE TABLE users, grants');
});

async function rowsReadBy(url) {
  const total = async () =>
    (await database.query("SHOW GLOBAL STATUS LIKE 'Handler_read%'")).reduce(
      (sum, { Value }) => sum + Number(Value),
      0,
    );
  const before = await total();
  expect(await admin.read(url)).toHaveLength(20);
  return (await total()) - before;
}

test.each(['id', 'username', 'email', 'lastName', 'createdAt'])(
  'on MariaDB, a page by %s reads few rows, however far in its cursor points',
  async (field) => {
    for (const path of ['/users', '/roles/2/users']) {
      for (const share of [0.1, 0.4, 0.9]) {
        const page = await admin.get(`${path}?sort=${field},asc&page=${(USERS * share) / 20}`);
        for (const rel of ['next', 'prev'])
          expect(await rowsReadBy(linkIn(page, rel).replace(/&page=\d+/, ''))).toBeLessThan(
            USERS / 20,
          );
      }
    }
  },
);
