import type { Condition, SideTransaction } from '@rolebook/database';
import { ApplicationSession } from './application-session.entity.js';

/** On MySQL only a read that locks sees a sign-in which came after the transaction began. */
export function lockSessions(
  { manager, forUpdate }: SideTransaction,
  [condition, ...values]: Condition,
  limit?: number,
): Promise<ApplicationSession[]> {
  let n = 0;
  const query = manager
    .createQueryBuilder(ApplicationSession, 'session')
    .where(
      condition.replaceAll('?', () => `:${n++}`),
      Object.fromEntries(values.entries()),
    )
    .limit(limit);
  return (forUpdate ? query.setLock('pessimistic_write') : query).getMany();
}
