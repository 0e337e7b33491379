import { keepingCookies } from './factors.js';

/** The path and query of a redirect, which the test then sends to Rolebook as a proxy would. */
export const localPart = ({ headers }) => headers.location.replace(/^https?:\/\/[^/]+/, '');

/** Up to the callback: the browser on the application's host, and the address that it is sent to. */
export async function beginEntry(anonymous, session, name, next = '/') {
  const start = await anonymous.get(`/auth/apps/${name}/start?${new URLSearchParams({ next })}`);
  const entry = await session.get(localPart(start));
  const callback =
    entry.headers.location && localPart(entry).replace('/.rolebook', `/auth/apps/${name}`);
  return { browser: keepingCookies(anonymous, start), entry, callback };
}

/** A browser that has the application's cookie. */
export async function enterGate(anonymous, session, name) {
  const { browser, callback } = await beginEntry(anonymous, session, name);
  return keepingCookies(anonymous, await browser.get(callback));
}
