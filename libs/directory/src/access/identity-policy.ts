// The part of the policy about links to accounts at sign-in providers.
import type { User } from '../model/user.entity.js';
import type { Actor } from './actor.js';
import { Authorities } from './authorities.js';
import { all, allowIf, type Decision } from './decision.js';
import { isFresh } from './sign-in-policy.js';

/** Whether they can take over other users, which makes their own account too much to rest on an email. */
export function controlsUsers({ grants }: User): boolean {
  const held = Authorities.of(grants);
  return held.isAdmin || held.hasPermission('users:write') || held.hasPermission('users:provision');
}

/** Adding or removing a link of one's own. */
export function changeOwnIdentities({ id, credential }: Actor, ownerId: number): Decision {
  return all(
    allowIf(id === ownerId, { code: 'identities-of-another-user' }),
    allowIf(isFresh(credential), { code: 'identities-need-recent-sign-in' }),
  );
}
