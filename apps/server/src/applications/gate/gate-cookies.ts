// Cookies on the application's own host. They name no domain, so no other host gets them.
import type { Application } from '@rolebook/applications';
import { digestOf } from '@rolebook/passwords';
import { parse, serialize } from 'cookie';
import { GATE_PATH, originOf } from './gate-addresses.js';

const STATE = 'rolebook_state_';
const STATE_SECONDS = 60 * 60;
/** More would come from a script that never finishes, and would fill the browser's headers. */
const MAX_ATTEMPTS = 20;

/** One for each attempt, so that tabs which start at once do not overwrite each other's. */
export function stateCookieName(state: string): `${typeof STATE}${string}` {
  return `${STATE}${state.slice(0, 12)}`;
}

export function startCookies(application: Application, secret: string, header = ''): string[] {
  const surplus = Object.keys(parse(header))
    .filter((name) => /^rolebook_state_[\w-]{12}$/.test(name))
    .slice(0, -MAX_ATTEMPTS);
  return [
    cookieFor(application, stateCookieName(digestOf(secret)), secret, GATE_PATH, STATE_SECONDS),
    ...surplus.map((name) => cookieFor(application, name, '', GATE_PATH, 0)),
  ];
}

export function callbackCookies(application: Application, state: string, secret: string): string[] {
  return [
    cookieFor(application, 'rolebook_app', secret, '/'),
    cookieFor(application, stateCookieName(state), '', GATE_PATH, 0),
  ];
}

function cookieFor(
  application: Application,
  name: string,
  value: string,
  path: string,
  maxAge?: number,
): string {
  const secure = originOf(application).startsWith('https:');
  return serialize(name, value, { path, maxAge, secure, httpOnly: true, sameSite: 'lax' });
}
