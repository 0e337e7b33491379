import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { succeed } from '../support/processes.js';
import { startServer } from '../support/server.js';

const PROGRAM = String.raw`
import { Api } from './api.js';

const api = new Api({ baseApiParams: { headers: { authorization: AUTHORIZATION } } });

const file = new File(['login,surname\nann,Lee'], 'staff.csv');
const rehearsal = await api.importAndExport.importControllerImport({ file }, { dryRun: 'true' });
const report = await api.importAndExport.importControllerImport({ file });

const [ann] = (await api.users.usersControllerList({ username: 'ann' })).data;
await api.roles.rolesControllerCreate({ name: 'DESK', permissions: ['users:read'] });
await api.grants.grantsControllerGrant(ann.id, { role: 'DESK' });
const fetched = await api.users.usersControllerGet(ann.id);
await api.users.usersControllerReplace(ann.id, { ...fetched.data, firstName: 'Ann' });

const exported = await api.importAndExport.exportControllerExport({ q: 'ann' });
console.log(JSON.stringify([rehearsal.data, report.data, await exported.text()]));
`;

test('a client that is generated from /openapi.json compiles, imports, edits and exports', async () => {
  const { admin, anonymous } = await startServer();
  const cwd = tempFolder();
  const node = (...args) => succeed(process.execPath, args, { cwd });
  const run = (tool, args) => node(resolve('node_modules/.bin', tool), ...args.split(' '));
  const files = {
    'package.json': '{"type": "module"}',
    'openapi.json': (await anonymous.get('/openapi.json')).text,
    'main.ts': PROGRAM.replace('AUTHORIZATION', JSON.stringify(admin.headers.authorization)),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);

  await run('swagger-typescript-api', 'generate -p openapi.json -n api.ts --module-name-first-tag');
  await run('tsc', 'main.ts --strict --skipLibCheck --target es2022 --module nodenext');

  const report = {
    created: 1,
    updated: 0,
    skipped: 0,
    format: 'CSV',
    disabled: 0,
    withoutPassword: 1,
    withoutUserRole: 0,
    admins: [],
    warnings: [],
  };
  expect(JSON.parse(await node('main.js'))).toEqual([
    report,
    report,
    'username,email,firstName,lastName,mobile,enabled,role,roles\r\nann,,Ann,Lee,,true,USER,"USER,DESK"\r\n',
  ]);
});
