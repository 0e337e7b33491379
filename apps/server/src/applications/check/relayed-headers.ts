import type { Request } from '@rolebook/web';
import { parseBasic } from '../../auth/strategies/basic-credentials.js';

const ROLEBOOK_COOKIE = /^\s*rolebook_/;
const TOKEN = /(?:^|\s)rbk_/;

/** No page's script can send a `Sec-` header, so none can read its HttpOnly cookies from the answer. */
export function asksForRelay({ headers, query }: Request): boolean {
  return headers['sec-rolebook-relay'] !== undefined && query.app !== undefined;
}

/** The visitor's credentials without Rolebook's, since a proxy cannot sort them reliably. */
export function relayedHeaders({ headers }: Request, byCookie: boolean): Record<string, string> {
  const { cookie = '', authorization = '' } = headers;
  return {
    cookie: cookie
      .split(';')
      .filter((pair) => !ROLEBOOK_COOKIE.test(pair))
      .join(';')
      .trim(),
    authorization: byCookie && !holdsToken(authorization) ? authorization : '',
  };
}

function holdsToken(authorization: string): boolean {
  return (parseBasic(authorization) ?? [authorization]).some((part) => TOKEN.test(part));
}
