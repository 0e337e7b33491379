// Conditions on the users `u`, and on their grants `g`.
import { type Condition, isIn } from '@rolebook/database';
import { searchKeyOf } from '../fields/key.js';
import { isLive } from '../model/grant.entity.js';

export function containing(text: string): Condition {
  return ['INSTR(u.search_text, ?) > 0', searchKeyOf(text)];
}

export function grantOf(roleIds: number[]): Condition {
  const [isOfRole, ...values] = isIn('g.role_id', roleIds);
  return [`${isOfRole} AND ${isLive('g')}`, ...values, Date.now()];
}

/** A scalar subquery, since MySQL would turn EXISTS into a join and sort all the members. */
export function holding(roleIds: number[]): Condition {
  const [condition, ...values] = grantOf(roleIds);
  return [
    `(SELECT 1 FROM grants g WHERE g.user_id = u.id AND ${condition} LIMIT 1) = 1`,
    ...values,
  ];
}
