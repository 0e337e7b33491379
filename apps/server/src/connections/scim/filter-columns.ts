import { type Condition, joined } from '@rolebook/database';
import {
  isLive,
  keyOf,
  searchKeyOf,
  SELECT_FIRST_NAME_KEY,
  selectAttributeKey,
} from '@rolebook/directory';
import type { Column, Filterable } from './filter-sql.js';
import {
  CORE_ATTRIBUTES,
  ENTERPRISE,
  ENTERPRISE_ATTRIBUTES,
  GROUPS,
  USERS,
} from './resource-types.js';

const byKey = (sql: string): Column => ({ type: 'text', sql, keyOf });
const bySearchKey = (sql: string): Column => ({ type: 'text', sql, keyOf: searchKeyOf });
const exactly = (sql: string): Column => ({
  type: 'text',
  sql,
  keyOf: (text) => text.trim().normalize(),
});

const GROUP_NAME = byKey('COALESCE(r.group_name_key, r.name_key)');

/** A list that has one item if the user has this field, and always of the same type. */
const ifPresent =
  (column: string) =>
  (item: Condition): Condition =>
    joined([[`${column} IS NOT NULL`], item], 'AND');

const ifGranted =
  (tables: string, link: string) =>
  ([item, ...values]: Condition): Condition => [
    `EXISTS (SELECT 1 FROM ${tables} WHERE ${link} AND ${isLive('g')} AND (${item}))`,
    Date.now(),
    ...values,
  ];

function attributeColumns(prefix: string, names: string[]): Record<string, Column> {
  return Object.fromEntries(
    names.map((name) => [prefix + name, bySearchKey(selectAttributeKey(name))]),
  );
}

export const USER_FILTERS: Filterable = {
  type: USERS,
  columns: {
    id: { type: 'id', sql: 'u.id' },
    externalId: exactly('u.external_id'),
    userName: byKey('u.username_key'),
    'name.givenName': bySearchKey(SELECT_FIRST_NAME_KEY),
    'name.familyName': byKey('u.last_name_key'),
    active: { type: 'boolean', sql: 'u.enabled' },
    'emails.value': byKey('u.email_key'),
    'emails.type': byKey("COALESCE(u.email_type_key, 'work')"),
    'emails.primary': { type: 'boolean', sql: '1' },
    'phoneNumbers.value': exactly('u.mobile'),
    'phoneNumbers.type': byKey("'mobile'"),
    'phoneNumbers.primary': { type: 'boolean', sql: '1' },
    'groups.value': { type: 'id', sql: 'r.id' },
    'groups.display': GROUP_NAME,
    'meta.created': { type: 'time', sql: 'u.created_at' },
    'meta.lastModified': { type: 'time', sql: 'u.updated_at' },
    'meta.resourceType': exactly("'User'"),
    ...attributeColumns('', CORE_ATTRIBUTES),
    ...attributeColumns(`${ENTERPRISE}.`, ENTERPRISE_ATTRIBUTES),
    [`${ENTERPRISE}.manager.value`]: bySearchKey(selectAttributeKey('manager')),
  },
  lists: {
    emails: ifPresent('u.email_key'),
    phoneNumbers: ifPresent('u.mobile'),
    groups: ifGranted(
      'grants g JOIN roles r ON r.id = g.role_id',
      'g.user_id = u.id AND r.provisioned = 1',
    ),
  },
};

export const GROUP_FILTERS: Filterable = {
  type: GROUPS,
  columns: {
    id: { type: 'id', sql: 'r.id' },
    externalId: exactly('r.external_id'),
    displayName: GROUP_NAME,
    'members.value': { type: 'id', sql: 'g.user_id' },
    'members.type': byKey("'user'"),
    'members.display': byKey('u.username_key'),
    'meta.resourceType': exactly("'Group'"),
  },
  lists: { members: ifGranted('grants g JOIN users u ON u.id = g.user_id', 'g.role_id = r.id') },
};
