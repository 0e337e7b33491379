// A user's next state, worked out without touching the database.
import type { Transaction } from '@rolebook/database';
import { editedAttributes, MAX_ATTRIBUTES } from '../fields/attributes.js';
import { requireVisible } from '../fields/invisible.js';
import { GUEST, USER } from '../model/built-in-roles.js';
import type { Grant } from '../model/grant.entity.js';
import type { RoleCatalog } from '../model/role-catalog.js';
import type { Role } from '../model/role.entity.js';
import type { User } from '../model/user.entity.js';
import type { Reason } from '../refusals/reason.js';
import { Refusal } from '../refusals/refusal.js';
import type { RoleResolver } from '../roles/role-resolver.js';
import type { UserChanges } from './user.schemas.js';

type Wanted = Pick<Grant, 'role' | 'expiresAt'>;
type Roles = Pick<User, 'role' | 'grants'>;
type Profile = Pick<
  User,
  | 'username'
  | 'email'
  | 'firstName'
  | 'lastName'
  | 'mobile'
  | 'language'
  | 'enabled'
  | 'externalId'
  | 'attributes'
>;

const CLEARED_BY_PUT = {
  username: null,
  email: null,
  firstName: null,
  lastName: null,
  mobile: null,
};

/** `prefix` leads the field names in errors, for a user nested in another body. */
export function draftUser(
  tx: Transaction,
  input: UserChanges,
  passwordHash: string | null,
  resolver: RoleResolver,
  prefix = '',
): User {
  const profile = profileOf(
    { ...CLEARED_BY_PUT, language: null, enabled: true, externalId: null, attributes: null },
    input,
    prefix,
  );
  const { primary, wanted = [] } = resolveRoles(input, resolver, prefix);
  const id = tx.next('users');
  const fallback = resolver.catalog.get(wanted.some(({ role }) => role.id === USER) ? GUEST : USER);
  const roles = settle({ id, ...profile, grants: [] }, wanted, primary, fallback, `${prefix}roles`);
  return {
    id,
    ...profile,
    emailType: null,
    passwordHash,
    passwordVersion: 0,
    hasSecondFactor: false,
    hasUnconfirmedEmail: false,
    lastSeenAt: null,
    createdAt: tx.now,
    updatedAt: tx.now,
    ...roles,
  };
}

export function editedUser(user: User, changes: UserChanges, resolver: RoleResolver): User {
  const profile = profileOf(user, changes, '');
  const { primary, wanted } = resolveRoles(changes, resolver, '');
  // A new main role on its own takes the old one's place.
  const kept = user.grants.filter(({ role }) => !primary || role.id !== user.role.id);
  const guest = resolver.catalog.get(GUEST);
  const emailType = profile.email && user.emailType;
  return {
    ...user,
    ...profile,
    emailType,
    ...settle(user, wanted ?? kept, primary, guest, 'roles'),
  };
}

/** What a PUT means, as a patch. */
export function asReplacement({ attributes, ...changes }: UserChanges): UserChanges {
  return {
    ...CLEARED_BY_PUT,
    ...changes,
    attributes: attributes && { ...attributes, keepsOthers: false },
  };
}

export function withGrant(
  user: User,
  role: Role,
  expiresAt: number | null,
  catalog: RoleCatalog,
): User {
  const wanted = [...user.grants.filter(({ roleId }) => roleId !== role.id), { role, expiresAt }];
  return { ...user, ...settle(user, wanted, undefined, catalog.get(GUEST), 'expiresAt') };
}

export function withoutGrant(user: User, roleId: number, catalog: RoleCatalog): User {
  const wanted = user.grants.filter((grant) => grant.roleId !== roleId);
  return { ...user, ...settle(user, wanted, undefined, catalog.get(GUEST), 'role') };
}

function profileOf(
  base: Omit<Profile, 'username'> & { username: string | null },
  changes: UserChanges,
  prefix: string,
): Profile {
  const { email = base.email, firstName = base.firstName, lastName = base.lastName } = changes;
  const { username: given = base.username, mobile = base.mobile, enabled = base.enabled } = changes;
  const username = given ?? email;
  if (username === null || username.includes(':')) {
    const code = username === null ? 'username-required' : 'email-unfit-as-username';
    throw Refusal.invalid(`${prefix}username`, { code });
  }
  if (email !== null && email !== base.email) requireVisible(email, `${prefix}email`);
  if (username !== base.username) requireVisible(username, `${prefix}username`);
  const { language = base.language, externalId = base.externalId } = changes;
  const attributes = changes.attributes
    ? editedAttributes(base.attributes, changes.attributes)
    : base.attributes;
  if (Object.keys(attributes ?? {}).length > MAX_ATTRIBUTES)
    throw Refusal.invalid(`${prefix}attributes`, { code: 'too-many-entries', max: MAX_ATTRIBUTES });
  return {
    username,
    email,
    firstName,
    lastName,
    mobile,
    language,
    enabled,
    externalId,
    attributes,
  };
}

function resolveRoles(
  { role, roles }: UserChanges,
  resolver: RoleResolver,
  prefix: string,
): { primary?: Role; wanted?: Wanted[] } {
  // Either field may describe a new role that the other only names.
  if (role?.description !== undefined) resolver.existingOrNew(role, `${prefix}role`);
  const wanted = roles?.map((ref, n) => ({
    role: resolver.existingOrNew(ref, `${prefix}roles[${n}]`),
    expiresAt: ref.expiresAt ?? null,
  }));
  const primary = role && resolver.existing(role, `${prefix}role`);
  const ends = new Map<number, number | null>();
  for (const {
    role: { id, name },
    expiresAt,
  } of wanted ?? []) {
    if (ends.has(id) && ends.get(id) !== expiresAt) {
      throw Refusal.invalid(`${prefix}roles`, { code: 'role-listed-twice', role: name });
    }
    ends.set(id, expiresAt);
  }
  if (primary && wanted && ends.get(primary.id) !== null) {
    const fault: Reason = ends.has(primary.id)
      ? { code: 'primary-role-expires' }
      : { code: 'primary-role-not-listed' };
    throw Refusal.invalid(`${prefix}role`, fault);
  }
  return { primary, wanted };
}

/**
 * Gives the user exactly the wanted roles and a primary one that never expires: the one asked for,
 * else the present one, else the oldest permanent one, else the fallback, unless that has an end.
 */
function settle(
  user: Pick<User, 'id' | 'username' | 'grants'> & { role?: Role },
  wanted: readonly Wanted[],
  primary: Role | undefined,
  fallback: Role,
  field: string,
): Roles {
  const grants = new Map<number, Grant>();
  let last = user.grants.at(-1)?.ordinal ?? 0;
  const add = ({ role, expiresAt }: Wanted): Role => {
    const known = grants.get(role.id) ?? user.grants.find(({ roleId }) => roleId === role.id);
    const ordinal = known?.ordinal ?? ++last;
    grants.set(role.id, { userId: user.id, roleId: role.id, role, expiresAt, ordinal });
    return role;
  };
  const oldestFirst = (): Grant[] => [...grants.values()].toSorted((a, b) => a.ordinal - b.ordinal);

  wanted.forEach(add);
  const permanent = oldestFirst().filter((grant) => grant.expiresAt === null);
  const successor = permanent.find(({ roleId }) => roleId === user.role?.id) ?? permanent[0];
  if (!primary && !successor && grants.has(fallback.id)) {
    throw Refusal.invalid(field, {
      code: 'no-permanent-role',
      user: user.username,
      role: fallback.name,
    });
  }
  const role = add({ role: primary ?? successor?.role ?? fallback, expiresAt: null });
  return { role, grants: oldestFirst() };
}
