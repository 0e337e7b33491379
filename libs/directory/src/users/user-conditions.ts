// Conditions on the users `u`, and on their grants `g`.
import { type Condition, type Database, isIn, throughIndex } from '@rolebook/database';
import { searchKeyOf } from '../fields/key.js';
import { isLive } from '../model/grant.entity.js';

export function containing(text: string): Condition {
  return ['INSTR(u.search_text, ?) > 0', searchKeyOf(text)];
}

export function withAttributeContaining(text: string): Condition {
  return ['INSTR(u.attribute_keys, ?) > 0', searchKeyOf(text)];
}

/** Left to itself, MySQL reads a large role from its first member up to the cursor. */
export function grantsByRole(dialect: Database['dialect']): string {
  return throughIndex(dialect, 'grants', 'g', 'by_role');
}

export function isGrantOfAny(roleIds: number[]): Condition {
  const [isOfRole, ...values] = isIn('g.role_id', roleIds);
  return [`${isOfRole} AND ${isLive('g')}`, ...values, Date.now()];
}

/** A scalar subquery, since MySQL would turn EXISTS into a join and sort all the members. */
export function holding(roleIds: number[]): Condition {
  const [condition, ...values] = isGrantOfAny(roleIds);
  return [
    `(SELECT 1 FROM grants g WHERE g.user_id = u.id AND ${condition} LIMIT 1) = 1`,
    ...values,
  ];
}

/** The search key of the first name, which is the third line of the search text. */
export const SELECT_FIRST_NAME_KEY = `NULLIF(${firstLine(after(after('u.search_text', '\n'), '\n'))}, '')`;

/** The search key of an attribute's value. The name goes into the SQL, so it must be no client's. */
export function selectAttributeKey(name: string): string {
  const mark = `\n${name.toLowerCase()}\t`;
  return `CASE WHEN INSTR(u.attribute_keys, '${mark}') > 0 THEN ${firstLine(after('u.attribute_keys', mark))} END`;
}

function after(text: string, mark: string): string {
  return `SUBSTR(${text}, INSTR(${text}, '${mark}') + ${mark.length})`;
}

function firstLine(text: string): string {
  return `SUBSTR(${text}, 1, INSTR(CONCAT(${text}, '\n'), '\n') - 1)`;
}
