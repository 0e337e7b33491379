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

export function toGroupDocument(role: Role, base: string, members?: readonly Member[]): Document {
  return {
    schemas: [GROUPS.schema.id],
    id: String(role.id),
    externalId: role.externalId ?? undefined,
    displayName: role.groupName ?? role.name,
    members: members?.map(({ id, username }) => ({ value: String(id), display: username })),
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
    for (const item of filter ? membersNamedBy(filter) : op === 'remove' ? given : []) {
      const id = idIn(valueOf(item));
      if (id === undefined) continue;
      added.delete(id);
      removed.add(id);
    }
    for (const item of op === 'remove' ? [] : given) {
      const id = idIn(valueOf(item));
      if (id === undefined)
        throw new ScimError('invalidValue', `members names no user: ${quoted(valueOf(item))}.`);
      removed.delete(id);
      added.add(id);
    }
  }
  return { added, removed: removesOthers ? 'others' : removed };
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
