import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { parse } from 'yaml';
import { tempFolder } from '../support/cleanup.js';
import { times } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { launch } from '../support/processes.js';
import { rolebook, startServer } from '../support/server.js';

const SECRET = 'hunter2-0123456789-0123456789-0123456789';
const YAML = 'application/yaml';
const MANUAL = readFileSync('docs/config.md', 'utf8');
const [EXAMPLE] = /(?<=```yaml\n)[^`]+/.exec(MANUAL);

function save(text, name = 'access.yaml', folder = tempFolder()) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

describe('on a running server', () => {
  let admin, anonymous, command, url, reader;

  beforeAll(async () => {
    ({ admin, anonymous, command, url } = await startServer({ WIKI_SECRET: SECRET }));
    await admin.create('/roles', { name: 'BILLING', permissions: ['invoices:refund'] });
    await admin.create('/roles', { name: 'SUPPORT' });
    const names = ['ann', 'bo', 'chloe', ...times(11, (n) => `user${n}`)];
    await admin.post('/users/import', `username,role\n${names.join(',SUPPORT\n')},SUPPORT`);
    reader = (await admin.create('/users/1/tokens', { name: 'ci', readOnly: true })).secret;
  });

  test("the manual's check of a pull request plans with a read-only token, which cannot apply", async () => {
    const script = save(/#!\/bin\/sh[^`]+/.exec(MANUAL)[0], 'plan.sh');
    const env = { PATH: process.env.PATH, ROLEBOOK_URL: url, ROLEBOOK_TOKEN: reader };
    const check = (text) => launch('sh', [script, save(text)], { env }).ended;
    const good = await check(EXAMPLE);
    expect([good.code, parse(good.stdout).changes.map(({ name }) => name)]).toEqual([
      0,
      ['SUPPORT', 'wiki'],
    ]);
    const bad = await check(`${EXAMPLE}    colour: red\n`);
    expect([bad.code, JSON.parse(bad.stdout).errors]).toEqual([
      22,
      [
        {
          line: 11,
          field: 'applications[0].colour',
          code: 'unknown-field',
          message: 'is not known',
        },
      ],
    ]);
    const { body } = await anonymous.bearing(reader).put('/config', { roles: [] });
    expect(body.code).toBe('read-only-token');
  });

  test("the routes refuse a reference, though the server's environment has it", async () => {
    for (const response of [
      await admin.put('/config', EXAMPLE),
      await admin.post('/config/plan', parse(EXAMPLE)),
    ]) {
      expect([response.status, response.body.errors]).toMatchObject([
        422,
        [{ field: 'applications[0].clientSecret', code: 'secret-reference-in-request' }],
      ]);
    }
    expect(await admin.read('/applications')).toEqual([]);
  });

  test('the commands plan and apply as the manual shows', async () => {
    const file = save(EXAMPLE);
    const [shown] = /(?<=```text\n)[^`]+/.exec(MANUAL);
    expect(await command(['config', 'plan', file, '--check'])).toMatchObject({
      code: 2,
      stdout: shown,
    });
    expect(await command(['config', 'apply', file])).toMatchObject({
      code: 0,
      stdout: `${shown}\nApplied.\n`,
    });
    expect(await command(['config', 'plan', '-', '--check'], { input: EXAMPLE })).toMatchObject({
      code: 0,
      stdout: 'Nothing changes.\n',
    });
  });

  test('an export is the same by command and route, fits the schema, and can be put back', async () => {
    const yaml = await admin.accepting(YAML).get('/config');
    const json = await admin.get('/config');
    const download = await admin.accepting('text/html,*/*;q=0.8').get('/config');
    expect([download.text, download.headers['content-disposition']]).toEqual([
      yaml.text,
      'attachment; filename="access.yaml"',
    ]);
    expect((await command(['config', 'export'])).stdout).toBe(yaml.text);
    expect(JSON.parse((await command(['config', 'export', '--json'])).stdout)).toEqual(json.body);
    expect(parse(yaml.text)).toEqual(json.body);
    expect(yaml.text).not.toContain(SECRET);

    const ajv = new Ajv({ allowUnionTypes: true });
    ajv.validate(await anonymous.read('/config/schema.json'), json.body);
    expect(ajv.errors).toBeNull();
    for (const { text, headers } of [yaml, json]) {
      const client = admin.with({ 'content-type': headers['content-type'] });
      expect((await client.put('/config?prune=true', text)).body).toEqual({
        changes: [],
        access: [],
      });
    }
  });

  test('pruning most of the last list needs the line that ends the file', async () => {
    const kept = 'applications:\n  - name: wiki\n';
    await admin.put('/config', { applications: times(5, (n) => ({ name: `app${n}` })) });
    const file = save(kept);
    const refused = await command(['config', 'apply', file, '--prune']);
    expect([refused.code, refused.stderr]).toEqual([
      1,
      expect.stringContaining(`${file}:1: applications would lose 5 of 6 items`),
    ]);
    expect((await admin.put('/config?prune=true', kept)).body.errors).toMatchObject([
      { code: 'list-may-be-cut-off' },
    ]);
    await admin.put('/config?prune=true', `${kept}...\n`);
    expect(await admin.read('/applications')).toMatchObject([{ name: 'wiki' }]);
  });
});

test('a plan creates no database, and finds secrets beside the file and in .env', async () => {
  const [cwd, folder] = [tempFolder(), tempFolder()];
  save(`WIKI_SECRET=${SECRET}`, '.env', cwd);
  save(`${SECRET}\n`, 'secret', folder);
  const text = `${EXAMPLE}  - { name: chat, clientSecret: { file: secret } }\n`;
  const args = ['config', 'plan', save(text, 'access.yaml', folder), '--json'];
  const { code, stdout } = await rolebook(args, {}, { cwd }).ended;
  expect([code, JSON.parse(stdout).changes.length, existsSync(join(cwd, 'data'))]).toEqual([
    0,
    4,
    false,
  ]);
  expect(stdout).not.toContain(SECRET);
});

test('after an apply to an empty database, the first start still makes the admin', async () => {
  const database = await newDatabase();
  const env = { DATABASE_URL: database.url, WIKI_SECRET: SECRET };
  expect((await rolebook(['config', 'apply', save(EXAMPLE)], env).ended).code).toBe(0);
  const { admin } = await startServer({}, { database });
  expect(await admin.read('/applications')).toMatchObject([{ name: 'wiki' }]);
});

describe('CONFIG_FILE', () => {
  test('is applied once by three instances that start at once, and again at a later start', async () => {
    const database = await newDatabase();
    const text = EXAMPLE.replace('applications:', '    members: [admin]\napplications:');
    const settings = { CONFIG_FILE: save(text), WIKI_SECRET: SECRET, LOG_LEVEL: 'info' };
    const start = () => startServer(settings, { database });
    const logged = async ({ log }) =>
      JSON.parse(/.*Applied CONFIG_FILE.*/.exec(await log())[0]).changes;
    const servers = await Promise.all(times(3, start));
    const [{ admin }] = servers;
    const events = (await admin.read('/audit')).filter(
      ({ actor }) => actor.username === 'rolebook:config-file',
    );
    expect(events.map(({ action }) => action).toSorted()).toEqual([
      'application.created',
      'grant.created',
      'role.created',
      'role.created',
    ]);
    expect((await Promise.all(servers.map(logged))).toSorted()).toEqual([0, 0, 3]);
    expect(servers.map(({ run }) => run.stdout + run.stderr).join()).not.toContain(SECRET);

    await admin.patch('/applications/1', { title: 'Changed on a page' });
    await admin.create('/applications', { name: 'unlisted' });
    await start();
    expect((await admin.read('/config')).applications).toEqual([
      { name: 'unlisted' },
      expect.not.objectContaining({ title: 'Changed on a page' }),
    ]);
  });

  test('with a fault stops the start, which still shows the password that it generated', async () => {
    const file = save('roles:\n  - name: A\n    includes: [NONE]\n');
    const env = { DATABASE_URL: (await newDatabase()).url, PORT: '0', CONFIG_FILE: file };
    const stderr = `${file}:3: roles[0].includes[0] names no role: NONE\nrolebook: ${file} has 1 fault, so nothing was changed.\n`;
    expect(await rolebook(['serve'], env).ended).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/Password: \S+/),
      stderr,
    });
    expect(await rolebook(['serve'], env).ended).toMatchObject({ code: 1, stdout: '', stderr });
  });
});
