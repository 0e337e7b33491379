import { parse } from 'csv-parse/sync';
import * as fc from 'fast-check';
import { walk } from '../support/client.js';
import { startServer } from '../support/server.js';

/** What means something to a spreadsheet, to CSV or to the import, as a whole value or in one. */
const TRAPS = [
  ...'= + - @ ＝ \' " , ; | # \\ é 王 😀 \uFFFD e\u0301 007 Null true 1E+5 4,4e+11 ="1"'.split(' '),
  ...'sep=; [{" user,role |user|role| {noop}x (until'.split(' '),
  '(until 2099-01-01T00:00:00Z)',
  '(until further notice)',
  ' ',
  '\u00A0',
];
const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\p{Cf}\p{Zl}\p{Zp}\u2800]/gu;
const UNSEEN = ['\uFEFF', '\u200B', '\u202E', '\u2028'];

const piece = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(...TRAPS, ...UNSEEN) },
  fc.string({ unit: 'binary', maxLength: 2 }),
  fc.string({ maxLength: 3 }),
);
const text = fc
  .array(piece, { maxLength: 3 })
  .map((parts) => parts.join('').replace(/\p{Cc}/gu, ''));
const name = (banned) =>
  text
    .map((value) => value.replace(INVISIBLE, '').replace(banned, ''))
    .filter((value) => value.trim() !== '');
const emailPart = name(/[@\s]/g);
const person = fc.record({
  username: name(/:/g),
  email: fc.option(fc.tuple(emailPart, emailPart).map((parts) => parts.join('@'))),
  firstName: text,
  lastName: text,
  mobile: text,
  attributes: fc.dictionary(
    fc.constantFrom('department', 'password', 'a.b', 'a_b', 'Status'),
    text,
    { noNullPrototype: true },
  ),
  enabled: fc.boolean(),
  roles: fc.array(
    fc.record({
      name: name(/,/g),
      description: fc.constant(null),
      expiresAt: fc.constantFrom(null, '2099-05-06T07:08:09.123Z'),
    }),
    { maxLength: 3 },
  ),
});

let admin;
beforeAll(async () => ({ admin } = await startServer()));

/** Deletes everyone but the admin, and returns their values. */
async function takeAll() {
  const users = (await walk(admin, '/users')).slice(1);
  for (const { id } of users) await admin.delete(`/users/${id}`);
  return users.map((user) => [
    ...['username', 'email', 'firstName', 'lastName', 'mobile', 'enabled'].map((key) => user[key]),
    user.attributes,
    user.role.name,
    user.roles.map((role) => [role.name, role.expiresAt]),
  ]);
}

async function expectRoundTrip(people) {
  for (const fields of people) {
    // Two people may have drawn the same name.
    const { status, body } = await admin.post('/users', fields);
    expect([201, 409].includes(status) ? null : body).toBeNull();
  }
  const { text: csv } = await admin.get('/users/export?attributes=true');
  const cells = parse(csv, { bom: true }).flat();
  expect(cells.filter((cell) => /^[=+\-@]/.test(cell))).toEqual([]);
  const json = JSON.stringify(await walk(admin, '/users'));
  const before = await takeAll();
  for (const [file, warnings] of [
    [csv, []],
    [json, expect.any(Array)],
  ]) {
    expect((await admin.post('/users/import?existing=skip', file)).body).toMatchObject({
      created: before.length,
      updated: 0,
      skipped: 1,
      warnings,
    });
    expect(await takeAll()).toEqual(before);
  }
}

test.each(['', "'"])('each known trap after %j survives export and import', async (prefix) => {
  const people = TRAPS.filter((trap) => trap.trim()).map((trap) => {
    const value = prefix + trap;
    return {
      username: value.replaceAll(':', '.'),
      firstName: value,
      mobile: value,
      attributes: { notes: value },
      roles: [{ name: value.replaceAll(',', '.'), description: null }],
    };
  });
  await expectRoundTrip(people);
});

test('whatever the API accepts survives export and import', async () => {
  const people = fc.array(person, { minLength: 1, maxLength: 8 });
  await fc.assert(fc.asyncProperty(people, expectRoundTrip), { numRuns: 15, endOnFailure: true });
});
