import { digestOf } from '@rolebook/passwords';
import type { SiteAddress } from '@rolebook/settings';
import type { Passkey } from '../factors/factor.entity.js';

/**
 * The handle is stored, because it comes from the site's address, whose port or path may change
 * while the passkey stays valid. An earlier release stored none: such a passkey gets the one that
 * it next signs in with.
 */
export interface PasskeyWithHandle extends Passkey {
  userHandle?: string;
}

/** What a device keeps with a new passkey, to say whose it is. */
export function newUserHandle(site: SiteAddress, userId: number): string {
  return digestOf(`${site.url} ${userId}`);
}

/** By WebAuthn, section 7.2: an assertion may leave the handle out only if the user is known. */
export function acceptsUserHandle(
  { userHandle }: PasskeyWithHandle,
  sent: string | undefined,
  isUserKnown: boolean,
): boolean {
  if (!sent) return isUserKnown;
  return userHandle === undefined || sent === userHandle;
}
