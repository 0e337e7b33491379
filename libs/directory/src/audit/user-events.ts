import { formatIso } from '../fields/instant.js';
import type { Grant } from '../model/grant.entity.js';
import type { User } from '../model/user.entity.js';
import { type AuditEntry, changesBetween, type Fields } from './audit-entry.js';

export function userCreated(user: User): AuditEntry {
  const changes = changesBetween(undefined, allFieldsOf(user));
  return { action: 'user.created', target: userTarget(user), changes, roleIds: roleIdsOf(user) };
}

export function userDeleted(user: User): AuditEntry {
  const changes = changesBetween(allFieldsOf(user), undefined);
  return { action: 'user.deleted', target: userTarget(user), changes, roleIds: roleIdsOf(user) };
}

/** Empty if nothing changed. A password shows only as the fact that it did. */
export function userUpdateEvents(before: User, after: User): AuditEntry[] {
  const target = userTarget(after);
  const events: AuditEntry[] = [];
  const changes = changesBetween(fieldsOf(before), fieldsOf(after));
  if (before.email === after.email && before.hasUnconfirmedEmail && !after.hasUnconfirmedEmail)
    changes.confirmedEmail = { from: null, to: after.email };
  if (Object.keys(changes).length > 0) events.push({ action: 'user.updated', target, changes });
  if (before.passwordHash !== after.passwordHash) {
    events.push({ action: 'password.changed', target, changes: {} });
  }
  for (const id of new Set([...roleIdsOf(before), ...roleIdsOf(after)])) {
    const [from, to] = [before, after].map((user) =>
      user.grants.find(({ roleId }) => roleId === id),
    );
    if (from?.expiresAt === to?.expiresAt) continue;
    const action = from && to ? 'grant.updated' : to ? 'grant.created' : 'grant.revoked';
    const role = { from: from?.role.name ?? null, to: to?.role.name ?? null };
    const ends = changesBetween(endOf(from), endOf(to));
    events.push({ action, target, changes: { role, ...ends }, roleIds: [id] });
  }
  return events;
}

export function userTarget(user: User): AuditEntry['target'] {
  return { type: 'user', id: user.id, name: user.username };
}

function fieldsOf(user: User): Fields {
  const { username, email, firstName, lastName, mobile, enabled, role, externalId } = user;
  const fields: Fields = {
    username,
    email,
    emailType: user.emailType,
    firstName,
    lastName,
    mobile,
    language: user.language,
    enabled,
    role: role.name,
    externalId,
  };
  for (const [name, value] of Object.entries(user.attributes ?? {}))
    fields[`attributes.${name}`] = value;
  return fields;
}

function allFieldsOf(user: User): Fields {
  const roles = user.grants.map(({ role, expiresAt }) =>
    expiresAt === null ? role.name : `${role.name} until ${formatIso(expiresAt)}`,
  );
  return Object.assign(fieldsOf(user), { roles });
}

function endOf(grant: Grant | undefined): Fields {
  return { expiresAt: formatIso(grant?.expiresAt ?? null) };
}

function roleIdsOf(user: User): number[] {
  return user.grants.map((grant) => grant.roleId);
}
