import { stringify } from 'csv-stringify/sync';
import * as fc from 'fast-check';
import { bufferSource } from '../../source.js';
import { Findings } from '../import-report.js';
import { readRows } from './read-rows.js';

const HASH = '{SHA}A+pnDl4oe2ASk+9H1ya6J7SQ1J4=';

async function read(file) {
  const findings = new Findings();
  const users = [];
  for await (const { cells } of readRows(bufferSource(Buffer.from(file)), 'utf-8', findings))
    users.push(cells);
  findings.refuseIfFaulty();
  return { users, warnings: findings.warningTexts() };
}

describe('cells do not choose the header, the separator or the format', () => {
  test.each([
    [
      'email,type,status\nann@example.com,user,active\nbob@example.com,manager,active',
      [
        { email: 'ann@example.com', enabled: true },
        { email: 'bob@example.com', enabled: true },
      ],
    ],
    ['email,,\n\nann@example.com,user,active', [{ email: 'ann@example.com' }]],
    ['login,type\nuser,active\nbob,x', [{ username: 'user' }, { username: 'bob' }]],
    ['login,notes\nann,|user|role|\nbob,|eve|ADMIN|', [{ username: 'ann' }, { username: 'bob' }]],
    ['login,notes\nann,"\n\nuser,role,mail\neve,ADMIN,\n"', [{ username: 'ann' }]],
    ['login,notes\nann,"see\n[{""a"": 1}]"', [{ username: 'ann' }]],
    ['login,type\nann,"\n"\nuser,active', [{ username: 'ann' }, { username: 'user' }]],
    ['login,type\n|,;\nuser,active', [{ username: '|' }, { username: 'user' }]],
    ['login\nsep=;\na;b', [{ username: 'sep=;' }, { username: 'a;b' }]],
    ['login,"Town, county",pwd\nann,, secret', [{ username: 'ann', password: ' secret' }]],
    [`#,login\n1,ann:${HASH}`, [{ username: `ann:${HASH}` }]],
    [`# name, email, role\nann:${HASH}`, [{ username: 'ann', passwordHash: HASH }]],
    [
      `a,user,role,:${HASH}\nbob:${HASH}:,eve,ADMIN,`,
      [
        { username: 'a,user,role,', passwordHash: HASH },
        { username: 'bob', passwordHash: HASH },
      ],
    ],
  ])('%j', async (file, users) => {
    expect((await read(file)).users).toEqual(users);
  });

  test('in any table', async () => {
    const words = ['user', 'mail', 'role', 'active', 'sep=', '[{"', `:${HASH}`, 'x', ' '];
    const cell = fc
      .array(fc.constantFrom(...words, ',', ';', '\t', '|', '"', '\n'), { maxLength: 6 })
      .map((parts) => parts.join(''));
    const name = cell.filter((text) => text.trim() !== '');
    const property = fc.asyncProperty(
      fc.array(fc.tuple(name, cell, cell), { maxLength: 4 }),
      fc.constantFrom(',', ';', '\t', '|'),
      fc.constantFrom('', 'Staff list\n'),
      async (rows, delimiter, title) => {
        const table = stringify([['login', 'type', 'notes'], ...rows], { delimiter });
        expect((await read(title + table)).users).toEqual(
          rows.map(([username]) => ({ username: username.trim() })),
        );
      },
    );
    await fc.assert(property, { numRuns: 100 });
  });

  test.each([
    ['login\nann\nuser,role\neve,ADMIN', /Row 3: .*line 1 or on line 3/],
    ['login\nuser|role\neve|ADMIN', /line 1 or on line 2/],
    ['login\nann\n\nuser|role\neve|ADMIN', /line 1 or on line 4/],
    ['login,,\nann,user,active\nbob,manager,active', /line 1 or on line 2/],
    ['Account,Sales\n\nlogin,role\nann,USER', /line 1 or on line 3/],
    ['name,type,status\nann,user,active\nbob,manager,active', /no username or email column/],
    ['type,Courriel\nuser,ann@example.com\nboss,bob@example.com', /no header row/],
    ['type,town\nuser,Leeds\nboss,York', /no username or email column/],
    ['name,town\nAnn,|user|role|\nBob,|eve|ADMIN|', /no username or email column/],
  ])('%j leaves a doubt, and is refused', async (file, cause) => {
    await expect(read(file)).rejects.toThrow(cause);
  });
});

test.each([
  ['Staff:2026\n', ','],
  ['Staff list, March, all sites\n', ','],
  ['Email\n', ','],
  ['Email\n\n', ';'],
  ['User;;\n', ';'],
  ['sep=|\nUser\n', '|'],
  ['Account,Sales\n', ','],
  ['User\tadmin\t\nDate\t2026\t\n\t\t\n', '\t'],
])('the title %j is passed over', async (title, delimiter) => {
  const table = 'login,surname,town\nann,Lee,Leeds'.replaceAll(',', delimiter);
  expect((await read(title + table)).users).toEqual([{ username: 'ann', lastName: 'Lee' }]);
});

describe('quotes', () => {
  test.each(['said "hi"', 'said "hi" twice', '"hi"', '"hi, you"'])(
    'a stray one that runs on to %s is a fault',
    async (cell) => {
      await expect(read(`username,notes\nq1,"temp\nq2,x\nq3,${cell}\nq4,z`)).rejects.toThrow(
        /Row 2: row has a stray quote, which takes in the lines up to 4/,
      );
    },
  );

  test('two stray ones that make a valid cell are a warning', async () => {
    expect(await read('username,notes\nq1,"temp\nq2,x\nq3,5"\nq4,z')).toEqual({
      users: [{ username: 'q1' }, { username: 'q4' }],
      warnings: [
        expect.stringContaining('"notes"'),
        expect.stringMatching(/^Row 2: .*look like rows/),
      ],
    });
  });

  test('so are two that take in a short row', async () => {
    const { warnings } = await read('username,first,last\nv1,Vi,"temp\nv2,27"\nv3,W,z');
    expect(warnings).toEqual([expect.stringMatching(/^Row 2: .*look like rows/)]);
  });

  test('those within a line, and around several lines, are read as meant', async () => {
    const file = 'login,first,notes\nq1,Al "Bo","""a""\nb"\nq2,"Cy" Di,"a\nb" \nq3,5",';
    expect(await read(file)).toEqual({
      users: [
        { username: 'q1', firstName: 'Al "Bo"' },
        { username: 'q2', firstName: '"Cy" Di' },
        { username: 'q3', firstName: '5"' },
      ],
      warnings: [expect.stringContaining('"notes" is not known')],
    });
  });
});

test('JSON keeps a U+FEFF within a value', async () => {
  const { users } = await read('[{"first": "a\uFEFFb", "last": "a\\ufeffb"}]');
  expect(users).toEqual([{ firstName: 'a\uFEFFb', lastName: 'a\uFEFFb' }]);
});

describe('a full name', () => {
  test.each([
    ['name', 'Ann Marie  Lee', { firstName: 'Ann Marie', lastName: 'Lee' }],
    ['Display Name', '"de Wit, Ann"', { firstName: 'Ann', lastName: 'de Wit' }],
    ['full_name', '"Bo Lee, Jr."', { firstName: 'Bo', lastName: 'Lee, Jr.' }],
    ['name', 'Cher', { firstName: 'Cher', lastName: '' }],
    ['name', 'ann', {}],
    ['name,first,last', 'Ann Lee,,', { firstName: 'Ann', lastName: 'Lee' }],
    ['name,first,last', 'Dr Lee,Ann,Lee', { firstName: 'Ann', lastName: 'Lee' }],
    ['name,first', 'Ann de Wit,Ann', { firstName: 'Ann', lastName: 'de Wit' }],
    ['name,name', 'Ann Lee,Sales', { firstName: 'Ann', lastName: 'Lee' }],
  ])('under %s, as %s', async (header, cells, names) => {
    const { users } = await read(`login,${header}\nann,${cells}`);
    expect(users).toEqual([{ username: 'ann', ...names }]);
  });

  test('that may be half of a name is a warning', async () => {
    expect(await read('login,name,surname\nann,Ann,Lee')).toEqual({
      users: [{ username: 'ann', lastName: 'Lee' }],
      warnings: [expect.stringMatching(/^Row 2: The full name was not used.*--map/)],
    });
  });
});
