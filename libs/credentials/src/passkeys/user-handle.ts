import { digestOf } from '@rolebook/passwords';
import type { SiteAddress } from '@rolebook/settings';
import type { Passkey } from '../factors/factor.entity.js';

/** What a device keeps with a new passkey, to say whose it is. */
export function newUserHandle(site: SiteAddress, userId: number): string {
  return digestOf(`${site.url} ${userId}`);
}

/** By WebAuthn, section 7.2: an assertion may leave the handle out only if the user is known. */
export function acceptsUserHandle(
  { userHandle }: Passkey,
  sent: string | undefined,
  isUserKnown: boolean,
): boolean {
  if (!sent) return isUserKnown;
  return userHandle === undefined || sent === userHandle;
}
