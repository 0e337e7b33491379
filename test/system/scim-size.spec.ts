import { times } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { patchOf, scimClient } from '../support/scim.js';
import { startServer } from '../support/server.js';

const MEMBERS = 20_000;

test.each(['sqlite', 'mysql'])(
  'on %s, a group of 20,000 members is put whole, and then changed by one',
  async (dialect) => {
    const { admin } = await startServer({}, { database: await newDatabase(dialect) });
    await admin.post(
      '/users/import',
      times(MEMBERS + 100, (n) => ({ username: `someone.${n}@corp.example` })),
    );
    const scim = await scimClient(admin);
    const path = `/Groups/${(await scim.create('/Groups', { displayName: 'Everyone' })).id}`;
    const from = (first) =>
      times(MEMBERS, (n) => ({
        value: String(first + n + 2),
        type: 'User',
        display: `someone.${first + n}@corp.example`,
      }));
    for (const members of [from(0), from(100)]) {
      const { status, body } = await scim.put(path, { displayName: 'Everyone', members });
      expect([status, JSON.stringify(body.members) === JSON.stringify(members)]).toEqual([
        200,
        true,
      ]);
    }
    await scim.patch(path, patchOf({ op: 'add', path: 'members', value: [{ value: '2' }] }));
    expect((await scim.read(path)).members).toHaveLength(MEMBERS + 1);
  },
);
