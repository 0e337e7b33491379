// Users and roles as LDAP entries.
import { attributeIn, type Role, rolesInEffect, type User } from '@rolebook/directory';
import {
  attributesOf,
  type AttributeType,
  attributeType,
  type Candidate,
  formatTime,
  INTEGER,
  PHONE,
  TEXT,
} from '@rolebook/ldap';
import type { Branch, LdapTree } from './ldap-tree.js';
import { isSafeName } from './posix.js';

/** The order of a search's results. Nextcloud looks for a group by its `cn`, and takes the first entry. */
export const SECTIONS = { containers: 0, groups: 1, people: 2 };
/** In each `entryUUID`, so they must never change. */
const KINDS = { people: 1, groups: 2 };

const PERSON_CLASSES = ['top', 'person', 'organizationalPerson', 'inetOrgPerson'];
const GROUP_CLASSES = ['top', 'groupOfNames', 'groupOfUniqueNames'];
const POSIX_PERSON_CLASSES = [...PERSON_CLASSES, 'posixAccount'];
const POSIX_GROUP_CLASSES = [...GROUP_CLASSES, 'posixGroup'];
const MEMBER_DN_TYPES = ['member', 'uniqueMember'].map(attributeType);
export const MEMBER_UID = attributeType('memberUid');
export const MEMBER_TYPES = [...MEMBER_DN_TYPES, MEMBER_UID];

/** While Linux logins are on, a user's `attributes` reach these only through their account. */
export const POSIX_KEYS = new Set([
  'uidnumber',
  'gidnumber',
  'homedirectory',
  'loginshell',
  'gecos',
]);

/** Made from the user's names and email, which is what a search by `q` looks in. */
export const NAME_KEYS = ['uid', 'cn', 'sn', 'givenname', 'mail'];

const OWN_KEYS = new Set([...NAME_KEYS, 'mobile', 'name']);

/** What other directories call a name, a membership or a password. Clients would trust it as one. */
const MISLEADING =
  /^(?:dn|entrydn|distinguishedname|samaccountname|userprincipalname)$|member|passw|pwd/;

const CONTAINER_CLASSES: Record<string, string[]> = {
  dc: ['top', 'dcObject', 'organization'],
  o: ['top', 'organization'],
  ou: ['top', 'organizationalUnit'],
};

/** Whether its value can come from a user's `attributes`. */
export function isFreeAttribute({ name, key, rule }: AttributeType): boolean {
  return (
    [TEXT, PHONE, INTEGER].includes(rule) &&
    !OWN_KEYS.has(key) &&
    !MISLEADING.test(key) &&
    /^[a-z][a-z\d-]*$/i.test(name)
  );
}

/** What the entries of one branch can have, so that a search knows when to pass them over. */
export interface Shape {
  classes: readonly string[];
  canHave(type: AttributeType): boolean;
}

const COMMON_KEYS = ['objectclass', 'entryuuid', 'name', 'cn'];
const PERSON_KEYS = new Set([
  ...COMMON_KEYS,
  ...OWN_KEYS,
  'memberof',
  'createtimestamp',
  'modifytimestamp',
]);
const GROUP_KEYS = new Set([...COMMON_KEYS, 'description', 'member', 'uniquemember']);

export function personShape({ posix }: LdapTree): Shape {
  return {
    classes: posix ? POSIX_PERSON_CLASSES : PERSON_CLASSES,
    canHave: (type) => PERSON_KEYS.has(type.key) || isFreeAttribute(type),
  };
}

export function groupShape({ posix }: LdapTree): Shape {
  return {
    classes: posix ? POSIX_GROUP_CLASSES : GROUP_CLASSES,
    canHave: ({ key }) =>
      GROUP_KEYS.has(key) || (posix !== undefined && ['gidnumber', 'memberuid'].includes(key)),
  };
}

export function userEntry(user: User, tree: LdapTree): Candidate {
  const { id, username, firstName, lastName, createdAt } = user;
  const fullName =
    firstName && lastName ? `${firstName} ${lastName}` : (firstName ?? lastName ?? username);
  const account = tree.posix?.accountOf(user, fullName);
  const attributes = attributesOf({
    objectClass: account ? POSIX_PERSON_CLASSES : PERSON_CLASSES,
    uid: username,
    cn: fullName,
    sn: lastName ?? username,
    givenName: firstName,
    displayName: attributeIn(user.attributes, 'displayName') ?? fullName,
    mail: user.email,
    mobile: user.mobile,
    memberOf: Array.from(rolesInEffect(user.grants), (role) => tree.groupDn(role)),
    ...account,
    entryUUID: uuidOf(KINDS.people, id, createdAt),
    createTimestamp: formatTime(createdAt),
    modifyTimestamp: formatTime(user.updatedAt),
  });
  for (const [name, value] of Object.entries(user.attributes ?? {})) {
    const type = attributeType(name);
    if (tree.posix && POSIX_KEYS.has(type.key)) continue;
    if (isFreeAttribute(type) && attributes.every(([other]) => other.key !== type.key))
      attributes.push([type, [value]]);
  }
  return { dn: tree.userDn(username), attributes, position: [SECTIONS.people, id] };
}

/** What the caller may see of a role's members, by username. */
export interface Members {
  /** The members whom the filter names, so that it can be tested without reading them all. */
  named: readonly string[];
  /** Read only if they are to be returned. */
  all(): AsyncIterable<readonly string[]> | Iterable<readonly string[]>;
}

export function groupEntry(
  role: Role,
  tree: LdapTree,
  members: Members,
  isDescribed: boolean,
): Candidate {
  const toDns = (usernames: readonly string[]): string[] =>
    usernames.map((name) => tree.userDn(name));
  const named = toDns(members.named);
  const gidNumber = tree.posix?.gidNumberOf(role);
  const attributes = attributesOf({
    objectClass: gidNumber ? POSIX_GROUP_CLASSES : GROUP_CLASSES,
    cn: role.name,
    description: isDescribed ? role.description : null,
    member: named,
    uniqueMember: named,
    gidNumber,
    memberUid: gidNumber && toUids(members.named),
    entryUUID: uuidOf(KINDS.groups, role.id, 0),
  });
  const lists = [{ types: MEMBER_DN_TYPES, values: () => mapped(members.all(), toDns) }];
  if (gidNumber) lists.push({ types: [MEMBER_UID], values: () => mapped(members.all(), toUids) });
  return { dn: tree.groupDn(role), attributes, position: [SECTIONS.groups, role.id], lists };
}

function toUids(usernames: readonly string[]): string[] {
  return usernames.filter(isSafeName);
}

async function* mapped(
  batches: ReturnType<Members['all']>,
  map: (batch: readonly string[]) => string[],
): AsyncGenerator<string[]> {
  for await (const batch of batches) yield map(batch);
}

export function containerEntry(tree: LdapTree, branch?: Branch): Candidate {
  const [type, value] = branch ? ['ou', branch] : tree.top;
  const attributes = attributesOf({
    objectClass: CONTAINER_CLASSES[type],
    o: type === 'dc' ? value : null,
    [type]: value,
  });
  const position = [SECTIONS.containers, branch ? 1 + KINDS[branch] : 1] as const;
  return { dn: branch ? tree.branchDn(branch) : tree.baseDn, attributes, position };
}

/** Version 8, from what neither a rename nor a restore changes. It ends with the id. */
function uuidOf(kind: number, id: number, createdAt: number): string {
  const time = hex(createdAt);
  return `${time.slice(0, 8)}-${time.slice(8)}-800${kind}-8000-${hex(id)}`;
}

export function idInUuid(uuid: string): number {
  return Number.parseInt(uuid.slice(-12), 16) || 0;
}

function hex(value: number): string {
  return value.toString(16).padStart(12, '0');
}
