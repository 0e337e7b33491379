// SQL for how things stood at a moment. Grants are `g`.
import type { Condition } from '@rolebook/database';
import { isLive } from '../model/grant.entity.js';
import type { Moment } from './moments.js';

export interface GrantTable {
  name: 'grants' | 'past_grants';
  inForce: Condition[];
  /** The part of that which an index serves, and that index. */
  byTime?: { index: string; condition: Condition };
}

/** The present table comes first, so that a grant which ends between two reads is in the second. */
export function grantTablesAt({ at, isPast }: Moment): GrantTable[] {
  const live: Condition = [isLive('g'), at];
  if (!isPast) return [{ name: 'grants', inForce: [live] }];
  const started: Condition = ['g.started_at <= ?', at];
  const notEnded: Condition = ['g.ended_at > ?', at];
  return [
    { name: 'grants', inForce: [live, started], byTime: { index: 'by_start', condition: started } },
    {
      name: 'past_grants',
      inForce: [live, started, notEnded],
      byTime: { index: 'by_end', condition: notEnded },
    },
  ];
}

/** A column of the grant's user. */
export function userColumnAt(column: 'username' | 'enabled', { at, isPast }: Moment): Condition {
  const present = `(SELECT u.${column} FROM users u WHERE u.id = g.user_id)`;
  if (!isPast) return [present];
  const past = `(SELECT p.${column} FROM past_users p WHERE p.user_id = g.user_id AND p.ended_at > ? ORDER BY p.ended_at, p.id LIMIT 1)`;
  return [`COALESCE(${past}, ${present})`, at];
}

export function isEnabledAt(moment: Moment): Condition {
  const [enabled, ...values] = userColumnAt('enabled', moment);
  return [`${enabled} = 1`, ...values];
}
