import type { UserDetails } from '@rolebook/directory';

const NOT_ASCII = /[\u0080-\uffff]/;

/** Empty rather than absent, so that a proxy overwrites whatever the visitor sent. */
export function remoteHeaders(user: UserDetails): Record<string, string> {
  return {
    'remote-user': utf8Bytes(user.username),
    'remote-user-id': String(user.id),
    'remote-email': utf8Bytes(user.email ?? ''),
    'remote-name': utf8Bytes(`${user.firstName ?? ''} ${user.lastName ?? ''}`.trim()),
    'remote-groups': utf8Bytes(user.authorities.roleNames.join(',')),
    'cache-control': 'no-store',
  };
}

/** Node writes each character of a header as one byte. */
function utf8Bytes(text: string): string {
  return NOT_ASCII.test(text) ? Buffer.from(text).toString('latin1') : text;
}
