import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { faultsOf, parse, Refusal } from '@rolebook/directory';
import { configDocument } from '../model/document.js';
import { ConfigFile } from './config-file.js';
import { ConfigRefused } from './config-refused.js';
import { MAX_BYTES } from './limits.js';
import { toConfigFile } from './write-yaml.js';

const SECRET = 'hunter2-0123456789-0123456789-0123456789';
const folder = mkdtempSync(join(tmpdir(), 'rolebook-config-'));
const sources = { environment: { SET: SECRET, EMPTY: '' }, folder };
afterAll(() => rmSync(folder, { recursive: true }));

const open = (text: string | Buffer) => ConfigFile.read('a.yaml', Buffer.from(text), sources);
const read = async (text: string | Buffer) => (await open(text)).use(async (input) => input);

async function refusalOf(
  text: string | Buffer,
  work = (input: unknown): unknown => parse(configDocument, input),
): Promise<ConfigRefused> {
  try {
    await (await open(text)).use(async (input) => work(input));
  } catch (error) {
    if (error instanceof ConfigRefused) return error;
    throw error;
  }
  throw new Error('The file was accepted.');
}

async function faultsIn(text: string | Buffer): Promise<string[]> {
  const { faults, lines } = await refusalOf(text);
  return faults.map(({ field, reason }, n) => `${lines[n]?.split(':')[1]} ${field} ${reason.code}`);
}

describe('reading', () => {
  const text = 'roles:\n  - name: Büro\n';
  const utf16 = (content: string) => Buffer.from(content, 'utf16le');

  test.each([
    ['a byte-order mark', `\uFEFF${text}`],
    ['Windows line ends', text.replaceAll('\n', '\r\n')],
    ['UTF-16', utf16(`\uFEFF${text}`)],
    ['UTF-16 with no mark', utf16(text)],
    ['big-endian UTF-16', utf16(`\uFEFF${text}`).swap16()],
    ['big-endian UTF-16 with no mark', utf16(text).swap16()],
    ['both marks of a document', `---\n${text}...\n\n# Done\n`],
    ['JSON with tabs', JSON.stringify({ roles: [{ name: 'Büro' }] }, null, '\t')],
  ])('takes %s', async (_name, saved) => {
    expect(await read(saved)).toEqual({ roles: [{ name: 'Büro' }] });
  });

  test('keeps names as they were typed, and gives other fields their types', async () => {
    const members = ['007', 'true', '12', '1e3', '0x1f', 'no', '1.10'];
    expect(
      await read(`{members: [${members}], maxHours: 8, public: True, title: ~,
        value: [5, "5", 007, false, 12345678901234567890]}`),
    ).toEqual({
      members,
      maxHours: 8,
      public: true,
      title: null,
      value: [5, '5', '007', false, '12345678901234567890'],
    });
    expect(await read('{"serviceUser": 12}')).toEqual({ serviceUser: 12 });
  });

  test('follows aliases and merge keys', async () => {
    expect(
      await read(`
- &a { name: A, maxHours: 1, includes: &list [X] }
- { name: B, <<: *a }
- { <<: [{ maxHours: 2 }, *a], name: C, members: &list [Y], includes: *list }
- *a`),
    ).toEqual([
      { name: 'A', maxHours: 1, includes: ['X'] },
      { name: 'B', maxHours: 1, includes: ['X'] },
      { name: 'C', maxHours: 2, includes: ['Y'], members: ['Y'] },
      { name: 'A', maxHours: 1, includes: ['X'] },
    ]);
  });

  test('takes 2,000 roles with 100,000 members', async () => {
    const members = Array.from({ length: 50 }, (_, n) => `      - person.${n}@example.com\n`);
    const role = `  - name: TEAM\n    permissions: *all\n    members:\n${members.join('')}`;
    const large = `roles:\n  - { name: A, permissions: &all [a, b] }\n${role.repeat(2000)}`;
    expect(await read(large)).toHaveProperty('roles.2000.members.49', 'person.49@example.com');
  }, 60_000);

  test('reads an export back as it was, and refuses it if it is cut off', async () => {
    const names = ['null', '007', 'no', 'a: b', '*x', '...', 'one\n...\ntwo\n'];
    const document = {
      roles: names.map((name) => ({ name, value: [name, 1e21, 0.5, '1', true] })),
    };
    const exported = await toConfigFile(document);
    expect(await read(exported)).toEqual(document);
    expect(await faultsIn(exported.split('\n').slice(0, 3).join('\n'))).toEqual([
      '3  config-cut-off',
    ]);
  });

  test.each([
    ['roles: []\napplications:\n  - name: a\n', 'applications'],
    ['roles:\n  - name: A\n...\n', undefined],
    ['roles:\n  - name: A\napplications: []\n', undefined],
    ['{"roles": [{"name": "A"}]}', undefined],
  ])('in %j, the list that may be cut off is %s', async (saved, list) => {
    expect(await (await open(saved)).use(async (_input, mayBeCutOff) => mayBeCutOff)).toBe(list);
  });
});

describe('faults', () => {
  test('name the file, the line and the field, in the order of the lines', async () => {
    const { lines, summary } = await refusalOf(`applications:
  - title: No name
    claims:
      a.b:
        value: {}
roles:
  - name: A
    colour: red
    permissions:
      - read
      - two words
`);
    expect([...lines, summary]).toEqual([
      'a.yaml:2: applications[0].name is required',
      'a.yaml:5: applications[0].claims.a.b.value must be text, a number, true, false, or a list of those',
      'a.yaml:8: roles[0].colour is not known',
      'a.yaml:11: roles[0].permissions[1] must have no comma, no space and no control character',
      'a.yaml has 4 faults, so nothing was changed.',
    ]);
  });

  test('name a missing name once', () => {
    expect(faultsOf(configDocument, { applications: [{}] })).toEqual([
      { field: 'applications[0].name', reason: { code: 'value-required' } },
    ]);
  });

  test('keep the code of a refusal that is about more than one field', async () => {
    const reason = { code: 'last-admin' } as const;
    const refusal = await refusalOf('\nroles: []', () => {
      throw new Refusal('conflict', reason, [{ field: 'roles[0].members', reason }]);
    });
    expect(refusal).toMatchObject({ kind: 'conflict', reason, faults: [{ line: 2 }] });
  });

  test('are listed up to a cap', async () => {
    const { faults, summary } = await refusalOf(`roles:\n${'  - {}\n'.repeat(150)}`);
    expect([faults.length, summary]).toEqual([100, expect.stringContaining('has 150 faults')]);
  });

  const bomb = Array.from(
    { length: 9 },
    (_, n) => `- &a${n} [${Array(10).fill(n ? `*a${n - 1}` : 'x')}]`,
  );
  test.each([
    ['nothing', '', '1  empty-file'],
    ['only a comment', '# roles\n', '1  empty-file'],
    ['a repeated key', 'roles:\n  - name: A\n    name: B', '3 roles[0].name given-twice'],
    ['a repeated key in JSON', '{"roles": [],\n"roles": []}', '2 roles given-twice'],
    ['two documents', 'roles: []\n---\nroles: []', '2  several-documents'],
    ['a list after the end', 'roles: []\n...\nproviders: []', '3  several-documents'],
    ['a tab', 'roles:\n\t- name: A', '2  config-syntax'],
    ['cut-off JSON', '{"roles": [\n{"name": "A"}', '2  config-syntax'],
    ['a merge of text', 'roles:\n  - <<: text', '2 roles[0] invalid-merge'],
    ['the key __proto__', 'roles: []\n__proto__: {}', '2  unknown-key'],
    ['a code page', Buffer.from('roles:\n- name: Büro', 'latin1'), '2  config-not-unicode'],
    ['gzip', gzipSync('roles: []'), '1  config-not-unicode'],
    ['too many bytes', Buffer.alloc(MAX_BYTES + 1, ' '), '1  config-too-large'],
    ['deep nesting', '['.repeat(100_000), '1  config-too-deep'],
    ['an alias in its anchor', 'roles: &a [*a]', '1  config-too-deep'],
    ['a merge of itself', 'roles: &a { <<: *a }', '1  config-too-deep'],
    ['aliases that multiply', bomb.join('\n'), '1  config-too-many-values'],
    [
      'aliases of a long text',
      `[&a ${'x'.repeat(1e5)}${', *a'.repeat(99)}]`,
      '1  aliases-too-large',
    ],
  ])('a file with %s is refused', async (_name, text, fault) => {
    expect(await faultsIn(text)).toEqual([fault]);
  });

  test.each([
    `clientSecret: *${SECRET}`,
    `clientSecret: !${SECRET}`,
    `clientSecret: @${SECRET}`,
    `clientSecret: |${SECRET}`,
    `clientSecret: "${SECRET}`,
    `clientSecret: "\\q${SECRET}"`,
    `clientSecret: ${SECRET}: x`,
    `clientSecret: {${SECRET}}`,
    `clientSecret: {${SECRET}: *x, ${SECRET}: 1}`,
    `clientSecret: {env: ${SECRET}}`,
    `clientSecret: {file: ${SECRET}}`,
    `clientSecret:${SECRET}`,
    `clientSecret ${SECRET}: x`,
  ])('%s is refused without a word of it', async (line) => {
    const { lines, message, faults } = await refusalOf(`applications:\n  - name: a\n    ${line}\n`);
    expect(lines[0]).toMatch(/^a\.yaml:3: /);
    expect(JSON.stringify([lines, message, faults])).not.toContain('hunter2');
  });
});

describe('secrets', () => {
  const withSecret = (value: string) => `applications:\n  - name: a\n    clientSecret: ${value}\n`;
  writeFileSync(join(folder, 'secret'), `\uFEFF${SECRET}\r\n`);
  writeFileSync(join(folder, 'empty'), '\n');

  test.each(['{ env: SET }', '{ file: secret }'])('%s is resolved', async (value) => {
    expect(await read(withSecret(value))).toHaveProperty('applications.0.clientSecret', SECRET);
  });

  test.each([
    ['{ env: UNSET }', 'missing-secret'],
    ['{ env: EMPTY }', 'missing-secret'],
    ['{ env: constructor }', 'missing-secret'],
    ['{ file: empty }', 'missing-secret'],
    ['{ file: missing }', 'missing-secret'],
    ['{ file: . }', 'missing-secret'],
    ['{ env: SET, file: secret }', 'invalid-secret-reference'],
    ['${SET}', 'invalid-secret-reference'],
  ])('%s is a fault, listed with the others', async (value, code) => {
    expect(await faultsIn(`${withSecret(value)}    colour: red`)).toEqual([
      `3 applications[0].clientSecret ${code}`,
      '4 applications[0].colour unknown-field',
    ]);
  });
});
