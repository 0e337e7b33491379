import { ImportRefused } from '../import-report.js';
import { isRecord, type JsonUser, listOf } from './json-vendor.js';

/** Names by primary key. They may come after the users, so this is a reading of its own. */
export async function readDjangoGroups(
  records: AsyncIterable<unknown>,
): Promise<Map<unknown, unknown>> {
  const groups = new Map<unknown, unknown>();
  for await (const record of records) {
    if (isRecord(record) && record.model === 'auth.group' && isRecord(record.fields))
      groups.set(record.pk, record.fields.name);
  }
  return groups;
}

/** A user of any model has these two fields. A group is a key, or `[name]` with --natural-foreign. */
export function flattenDjango(
  { fields }: JsonUser,
  names: Map<unknown, unknown>,
): JsonUser | undefined {
  if (!isRecord(fields) || !('password' in fields && 'last_login' in fields)) return undefined;
  const { password, groups, ...user } = fields;
  const roles = listOf(groups).map((group): unknown => {
    if (Array.isArray(group)) return group[0];
    if (names.has(group)) return names.get(group);
    throw ImportRefused.ofFile({ code: 'missing-django-groups' });
  });
  const isUnusable = typeof password === 'string' && password.startsWith('!');
  return { ...user, roles, passwordHash: isUnusable ? null : password };
}
