import { startApache } from './apache.js';
import { atEnd } from './cleanup.js';
import { launch, listening } from './processes.js';
import { recipe } from './proxies.js';

const APACHE_PAGE = `<pre>Hello, <!--#echo var="REMOTE_USER" -->
<!--#echo var="OIDC_CLAIM_groups" --></pre>`;

/** Registers the application with the two addresses in its recipe's table. */
async function register(admin, site, name, url, logoutPath) {
  const { secret } = await admin.create('/applications', {
    name,
    roles: ['STAFF'],
    redirectUris: [`${url}/callback`],
    backchannelLogoutUri: url + logoutPath,
  });
  return { 'https://id.example.com': site, [`https://${name}.example.com`]: url, SECRET: secret };
}

/** Runs the manual's recipe at `url`. Gives the address of a page that shows the user and their groups. */
export async function startExpressClient(admin, site, url) {
  const { hostname, port } = new URL(url);
  const program = recipe('logout.md', 'Express', {
    'listen(3000)': `listen(${port}, '${hostname}')`,
    ...(await register(admin, site, 'notes', url, '/backchannel-logout')),
  });
  const run = launch(process.execPath, ['--input-type=module'], { input: program });
  atEnd(() => run.stop());
  await listening(run, port);
  return `${url}/`;
}

/** The same as `startExpressClient`, for Apache. */
export async function startApacheClient(admin, site, url) {
  const values = await register(admin, site, 'intranet', url, '/callback?logout=backchannel');
  const config = recipe('applications.md', 'Apache', values) + recipe('logout.md', 'Apache');
  await startApache(new URL(url).port, ['auth_openidc'], config, APACHE_PAGE);
  return `${url}/page`;
}
