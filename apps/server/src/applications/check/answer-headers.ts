import { type Application, groupsFor } from '@rolebook/applications';
import type { UserDetails } from '@rolebook/directory';
import type { Request } from '@rolebook/web';
import { parseBasic } from '../../auth/strategies/basic-credentials.js';

const NOT_ASCII = /[\u0080-\uffff]/;

/** Empty rather than absent, so that a proxy overwrites whatever the visitor sent. */
export function remoteHeaders(
  user: UserDetails,
  application?: Application,
): Record<string, string> {
  const groups = application
    ? groupsFor(application, user.authorities)
    : user.authorities.roleNames;
  return {
    'remote-user': utf8Bytes(user.username),
    'remote-user-id': String(user.id),
    'remote-email': utf8Bytes(user.email ?? ''),
    'remote-name': utf8Bytes(`${user.firstName ?? ''} ${user.lastName ?? ''}`.trim()),
    'remote-groups': utf8Bytes(groups.join(',')),
    'cache-control': 'no-store',
  };
}

/** Node writes each character of a header as one byte. */
function utf8Bytes(text: string): string {
  return NOT_ASCII.test(text) ? Buffer.from(text).toString('latin1') : text;
}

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
