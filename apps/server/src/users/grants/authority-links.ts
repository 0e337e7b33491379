import { type AuthoritiesQuery, formatIso } from '@rolebook/directory';
import { withQuery } from '@rolebook/hypermedia';

/** A user of the past may be gone, so then only their authorities of that time are linked. */
export function authorityLinks(
  userId: number,
  { at, q }: AuthoritiesQuery,
): { authorities: string; user?: string } {
  const user = `/users/${userId}`;
  if (at === undefined) return { authorities: withQuery(`${user}/authorities`, { q }), user };
  return { authorities: withQuery(`${user}/authorities`, { at: formatIso(at), q }) };
}
