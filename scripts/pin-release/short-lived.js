// What a database holds and a backup leaves out.
import { until } from '../../test/support/processes.js';
import { basic, PASSWORD } from './client.js';
import { REDIRECT_URI } from './directory.js';

/** Leaves a session, a sign-in to the application and a mail that waits. Gives their secrets. */
export async function addShortLived(admin, clientSecret) {
  const anonymous = admin.with({});
  const cookie = await anonymous.cookieFrom('/login', { username: 'Zoë 😀', password: PASSWORD });
  const tokens = await signInToWiki(admin.with({ cookie }), clientSecret);
  // Asking for a challenge makes the key that signs them.
  await anonymous.post('/login/passkey/options');
  await admin.post('/users/7/password-link', { mail: true });
  await until('the mail to be put off', async () =>
    JSON.stringify(await admin.get('/outbox')).includes('Try again later'),
  );
  return { cookie, tokens };
}

async function signInToWiki(browser, clientSecret) {
  const request = new URLSearchParams({
    client_id: 'wiki',
    response_type: 'code',
    scope: 'openid profile groups offline_access',
    redirect_uri: REDIRECT_URI,
  });
  const { headers } = await browser.send('GET', `/oidc/authorize?${request}`);
  const code = new URL(headers.get('location')).searchParams.get('code');
  const grant = { grant_type: 'authorization_code', code, redirect_uri: REDIRECT_URI };
  return browser.with(basic('wiki', clientSecret)).post('/oidc/token', new URLSearchParams(grant));
}
