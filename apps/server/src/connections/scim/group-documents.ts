// Between a provisioned role and what SCIM calls a group.
import {
  type GroupChanges,
  groupFields,
  idIn,
  type Member,
  type MemberChanges,
  parse,
  type Role,
} from '@rolebook/directory';
import {
  type Document,
  type Filter,
  itemsIn,
  itemsNamedBy,
  memberOf,
  type Operation,
  patched,
  quoted,
  readValue,
  ScimError,
} from '@rolebook/scim';
import { GROUPS } from './resource-types.js';

/** `Group`, alone or at the end of its schema's URN. */
const GROUP_TYPE = /(?:^|:)groups?$/i;
/** A URL, absolute or relative, that ends in `Groups/11`. */
const GROUP_REF = /(?:^|\/)groups\/[^/]+\/?$/i;

export function toGroupDocument(role: Role, base: string, members?: readonly Member[]): Document {
  return {
    schemas: [GROUPS.schema.id],
    id: String(role.id),
    externalId: role.externalId ?? undefined,
    displayName: role.groupName ?? role.name,
    members: members?.map(({ id, username }) => ({
      value: String(id),
      type: 'User',
      display: username,
    })),
    meta: { resourceType: 'Group', location: `${base}/Groups/${role.id}` },
  };
}

/** Members are worked out from the operations alone, so that a large group need not be read. */
export function groupChanges(
  before: Role | undefined,
  operations: readonly Operation[],
): GroupChanges {
  const isOnMembers = ({ target }: Operation): boolean => target.name === 'members';
  const { displayName, externalId = null } = patched(
    before ? toGroupDocument(before, '') : {},
    operations.filter((operation) => !isOnMembers(operation)),
  );
  return {
    ...parse(groupFields, { displayName, externalId }),
    members: memberChanges(operations.filter(isOnMembers)),
  };
}

function memberChanges(operations: readonly Operation[]): MemberChanges {
  const added = new Set<number>();
  const removed = new Set<number>();
  let removesOthers = false;
  for (const { op, target, filter, part, value = null } of operations) {
    if (part || (filter && op === 'add'))
      throw new ScimError('invalidPath', 'A member is added or removed as a whole.');
    const given = itemsIn(readValue(target, value));
    if (!filter && (op === 'replace' || (op === 'remove' && value === null))) {
      removesOthers = true;
      added.clear();
    }
    const { leaving, joining } = usersIn(op, given, filter && membersNamedBy(filter));
    for (const item of leaving) {
      const id = idIn(valueOf(item));
      if (id === undefined) continue;
      added.delete(id);
      removed.add(id);
    }
    for (const item of joining) {
      const id = idIn(valueOf(item));
      if (id === undefined)
        throw new ScimError('invalidValue', `members names no user: ${quoted(valueOf(item))}.`);
      removed.delete(id);
      added.add(id);
    }
  }
  return { added, removed: removesOthers ? 'others' : removed };
}

/** Leaves out the members that are marked as groups, whether in the path's filter or in the value. */
function usersIn(
  op: Operation['op'],
  given: Document[],
  picked: Document[] | undefined,
): { leaving: Document[]; joining: Document[] } {
  const users = given.filter((item) => !isGroup(item));
  if (!picked)
    return op === 'remove' ? { leaving: users, joining: [] } : { leaving: [], joining: users };
  const groupIds = new Set(given.filter(isGroup).map(({ value }) => value));
  return {
    leaving: picked.filter((item) => !isGroup(item) && !groupIds.has(memberOf(item, 'value'))),
    joining: op === 'remove' || picked.every(isGroup) ? [] : users,
  };
}

function isGroup(member: Document): boolean {
  const textOf = (name: string): string => String(memberOf(member, name) ?? '').trim();
  return GROUP_TYPE.test(textOf('type')) || GROUP_REF.test(textOf('$ref'));
}

function membersNamedBy(filter: Filter): Document[] {
  const items = itemsNamedBy(filter);
  if (!items) throw new ScimError('invalidFilter', 'Pick members by value eq, joined by or.');
  return items;
}

function valueOf(item: Document): string {
  const value = memberOf(item, 'value');
  if (typeof value !== 'string')
    throw new ScimError('invalidValue', "A member needs a user's id as its value.");
  return value;
}
