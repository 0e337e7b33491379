// Who may do what. Guards and services enforce these decisions, and assemblers offer by them.
import { POSIX_ATTRIBUTES } from '../fields/posix-attributes.js';
import { GUEST, USER } from '../model/built-in-roles.js';
import type { Grant } from '../model/grant.entity.js';
import type { User } from '../model/user.entity.js';
import type { Actor, UserDetails } from './actor.js';
import { Authorities, type Permission } from './authorities.js';
import { all, allowIf, type Decision } from './decision.js';
import { changeOwnIdentities } from './identity-policy.js';
import { beEnrolled, isFresh } from './sign-in-policy.js';

export { changeOwnIdentities, controlsUsers } from './identity-policy.js';
export { beAdmitted, beEnrolled, startSession, useSecondFactor } from './sign-in-policy.js';

/** What anyone may edit of their own user. */
export const OWN_FIELDS = ['firstName', 'lastName', 'mobile', 'language'] as const;

export function hold(actor: Actor, permission: Permission): Decision {
  return allowIf(actor.authorities.hasPermission(permission), {
    code: 'permission-needed',
    permission,
  });
}

/** What applications ask. A role that does not exist is one that no one holds. */
export function holdAll(
  user: UserDetails,
  roles: readonly string[],
  permissions: readonly string[],
): Decision {
  const { authorities, catalog } = user;
  const missing =
    roles.find((name) => !authorities.hasRole(catalog.byName(name)?.id ?? 0)) ??
    permissions.find((name) => !authorities.hasPermission(name));
  return missing === undefined
    ? all()
    : { allowed: false, reason: { code: 'role-or-permission-needed', missing } };
}

export function beAdmin(actor: Actor): Decision {
  return allowIf(actor.authorities.isAdmin, { code: 'admin-needed' });
}

export function beSelfOrHold(actor: Actor, userId: number, permission: Permission): Decision {
  return actor.id === userId ? all() : hold(actor, permission);
}

export function seePast(actor: Actor): Decision {
  return hold(actor, 'audit:read');
}

/** `userId` is null for everyone's, and for entries that have no user. */
export function readSignIns(actor: Actor, userId: number | null): Decision {
  return userId === null ? hold(actor, 'audit:read') : beSelfOrHold(actor, userId, 'audit:read');
}

/** On top of what the same question takes for the present. */
export function askAbout(actor: Actor, at: number | undefined): Decision {
  return at === undefined ? all() : seePast(actor);
}

export function write({ credential }: Actor): Decision {
  return allowIf(credential.kind !== 'token' || !credential.readOnly, { code: 'read-only-token' });
}

/** Adding or confirming a factor, and replacing recovery codes. */
export function addFactor({ id, credential }: Actor, ownerId: number): Decision {
  return all(
    allowIf(id === ownerId, { code: 'factors-of-another-user' }),
    allowIf(credential.kind !== 'token', { code: 'token-cannot-change-factors' }),
    allowIf(isFresh(credential), { code: 'factors-need-recent-sign-in' }),
  );
}

export function removeFactor(actor: Actor, owner: User): Decision {
  return actor.id === owner.id ? addFactor(actor, owner.id) : setPassword(actor, owner);
}

export function removeIdentity(actor: Actor, owner: User): Decision {
  return actor.id === owner.id ? changeOwnIdentities(actor, owner.id) : manageUser(actor, owner);
}

/** Writing roles and applications, managing the outbox, and importing. */
export function administer(actor: Actor): Decision {
  return all(write(actor), beAdmin(actor));
}

/** Adding users, and what any change to another user begins with. */
export function writeUsers(actor: Actor): Decision {
  return all(write(actor), hold(actor, 'users:write'));
}

export function exportUsers(actor: Actor, withHashes: boolean): Decision {
  return withHashes ? beAdmin(actor) : hold(actor, 'users:read');
}

export function grant(actor: Actor, ...grants: Pick<Grant, 'roleId' | 'expiresAt'>[]): Decision {
  return allowIf(
    grants.every((wanted) => isWithinReach(actor, wanted)),
    { code: 'role-out-of-reach' },
  );
}

/** Editing any field, disabling, deleting, granting and revoking. */
export function manageUser(actor: Actor, user: User): Decision {
  return all(write(actor), oversee(actor, user));
}

export function editOwnFields(actor: Actor, user: User): Decision {
  return actor.id === user.id ? write(actor) : manageUser(actor, user);
}

export function setPassword(actor: Actor, user: User): Decision {
  if (actor.id !== user.id) return manageUser(actor, user);
  return allowIf(actor.credential.kind !== 'token', { code: 'token-cannot-set-password' });
}

/** One's own takes the current one too, as the request's credential or `isConfirmed` apart. */
export function storePassword(actor: Actor, user: User, isConfirmed: boolean): Decision {
  return all(
    setPassword(actor, user),
    allowIf(actor.id !== user.id || isConfirmed || actor.credential.kind === 'password', {
      code: 'own-password-needs-current',
    }),
  );
}

/** Asked again when the link is used, of its issuer and its user as they are then. */
export function issuePasswordLink(actor: Actor, user: User): Decision {
  return all(
    allowIf(actor.id !== user.id, { code: 'own-password-link' }),
    setPassword(actor, user),
  );
}

/** Where links are mailed, one's own email is a way to a new password. */
export function changeRecoveryEmail({ id, credential }: Actor, user: User): Decision {
  return allowIf(id !== user.id || isFresh(credential), { code: 'email-needs-recent-sign-in' });
}

/** An email that anyone else supplies is unconfirmed, even their own: a helpdesk can sign in as them. */
export function vouchForEmail(actor: Actor): Decision {
  return all(administer(actor), allowIf(!actor.isRelaying, { code: 'email-from-another-system' }));
}

/** While Linux logins are on, these make someone the owner of another person's files, or let a key in. */
export function setPosixAttributes(actor: Actor): Decision {
  return allowIf(beAdmin(actor).allowed && !actor.isRelaying, {
    code: 'attributes-need-admin',
    attributes: POSIX_ATTRIBUTES,
  });
}

/** No one confirms their own email, since whoever supplied it may still be signed in as them. */
export function confirmEmail(actor: Actor, user: User): Decision {
  return all(
    vouchForEmail(actor),
    allowIf(actor.id !== user.id, { code: 'own-email-confirmation' }),
  );
}

/** By mail. Asked when a link is made, when its mail is sent, and when it is used. */
export function receivePasswordLink(user: User): Decision {
  return allowIf(!user.hasUnconfirmedEmail || !Authorities.of(user.grants).isAdmin, {
    code: 'admin-email-unconfirmed',
  });
}

/** Tokens, sessions and factors. */
export function readCredentials(actor: Actor, owner: User): Decision {
  return actor.id === owner.id ? all() : oversee(actor, owner);
}

export function revokeCredentials(actor: Actor, owner: User): Decision {
  return all(write(actor), readCredentials(actor, owner));
}

export function issueToken(actor: Actor, ownerId: number): Decision {
  return all(
    allowIf(actor.credential.kind !== 'token', { code: 'token-cannot-issue-tokens' }),
    actor.id === ownerId ? all() : beAdmin(actor),
  );
}

/** A user for a program, with its role and its token. */
export function createServiceAccount(actor: Actor): Decision {
  return all(administer(actor), issueToken(actor, 0));
}

/** Seeing all users, and the provisioned roles, as a system that feeds the directory. */
export function provision(actor: Actor): Decision {
  return all(
    allowIf(actor.credential.kind === 'token', { code: 'provisioning-needs-token' }),
    hold(actor, 'users:provision'),
  );
}

/** Adding users by SCIM, disabling any user, and writing provisioned roles and their members. */
export function writeProvisioned(actor: Actor): Decision {
  return all(provision(actor), write(actor));
}

/**
 * Whoever sets an email can become its user, so SCIM may not change someone who was made an admin
 * by hand.
 */
export function changeProvisionedUser(actor: Actor, user: User): Decision {
  const byHand = user.grants.filter(({ role }) => !role.provisioned);
  return all(
    writeProvisioned(actor),
    allowIf(!Authorities.of(byHand).isAdmin, { code: 'admin-not-provisioned' }),
  );
}

/** Giving someone a username that is this user's email, or the reverse, makes it ambiguous. */
export function shareNameOf(actor: Actor, user: User): Decision {
  return changeProvisionedUser(actor, user).allowed ? all() : manageUser(actor, user);
}

/**
 * Whoever can set a user's password can become them, so the user must hold no more than the actor
 * does.
 */
function oversee(actor: Actor, user: User): Decision {
  return all(
    beEnrolled(actor),
    hold(actor, 'users:write'),
    allowIf(
      user.grants.every((held) => isWithinReach(actor, held)),
      { code: 'user-out-of-reach' },
    ),
  );
}

function isWithinReach(
  { authorities }: Actor,
  { roleId, expiresAt }: Pick<Grant, 'roleId' | 'expiresAt'>,
): boolean {
  const isForAnyone = roleId === USER || roleId === GUEST;
  return authorities.isAdmin || isForAnyone || authorities.hasRoleUntil(roleId, expiresAt);
}
