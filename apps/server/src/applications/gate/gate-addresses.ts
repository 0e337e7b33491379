// The addresses of a protected application. All are on the origin that was registered for it.
import type { Application } from '@rolebook/applications';
import { Refusal } from '@rolebook/directory';
import { withQuery } from '@rolebook/hypermedia';
import { packPath, unpackPath } from '@rolebook/web';

export const GATE_PATH = '/.rolebook/';
const MAX_RETURN_LENGTH = 4000;

export function originOf({ url, title }: Application): string {
  if (!url)
    throw new Refusal('conflict', { code: 'application-has-no-address', application: title });
  return new URL(url).origin;
}

export function startUrl(application: Application, asked: unknown): string {
  return (
    originOf(application) +
    withQuery(`${GATE_PATH}start`, { next: packPath(returnPathIn(application, asked)) })
  );
}

/** The path and query that were asked for if that is all they are, else the application's own. */
export function returnPathIn(application: Application, parameter: unknown): string {
  const origin = originOf(application);
  const asked = unpackPath(parameter);
  const url = asked?.startsWith('/') ? URL.parse(asked, origin) : null;
  const isUsable =
    url?.origin === origin &&
    url.href.length <= MAX_RETURN_LENGTH &&
    !url.pathname.startsWith(GATE_PATH);
  const { pathname, search } = isUsable ? url : new URL(application.url ?? origin);
  return pathname + search;
}
