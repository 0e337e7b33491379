import { assertPasskey } from './authenticator.js';
import { keepingCookies } from './factors.js';

/** The browser after it has answered with the passkey. `/login/verify/passkey` follows a password. */
export async function afterPasskey(browser, origin, passkey, route = '/login/passkey') {
  const { body: options } = await browser.post(`${route}/options`);
  const credential = assertPasskey(origin, options, passkey);
  return keepingCookies(browser, await browser.post(route, { credential }));
}
