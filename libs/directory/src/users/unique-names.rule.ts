import { batchesOf, isIn, type Transaction } from '@rolebook/database';
import { keyOf } from '../fields/key.js';
import type { User } from '../model/user.entity.js';
import { Refusal } from '../refusals/refusal.js';

export interface Clash {
  user: User;
  field: 'username' | 'email';
  holderId: number;
}

/** Tells which user clashes with whom, as the unique indexes behind it cannot. */
export class NamesTaken extends Refusal {
  constructor(
    readonly clashes: readonly Clash[],
    prefixOf: (user: User) => string,
  ) {
    const faults = clashes.map(({ user, field }) => ({
      field: prefixOf(user) + field,
      message: 'is already taken',
    }));
    super('conflict', Refusal.ofFaults('conflict', faults).message, faults);
  }
}

/** Checks the users against those stored and against each other. */
export async function requireUniqueNames(
  tx: Transaction,
  users: readonly User[],
  prefixOf: (user: User) => string = () => '',
): Promise<void> {
  const clashes = [
    ...(await clashesOn('username', tx, users)),
    ...(await clashesOn('email', tx, users)),
  ];
  if (clashes.length > 0) throw new NamesTaken(clashes, prefixOf);
}

async function clashesOn(
  field: Clash['field'],
  tx: Transaction,
  users: readonly User[],
): Promise<Clash[]> {
  const claims = users.flatMap((user) => (user[field] ? [{ user, key: keyOf(user[field]) }] : []));
  const holders = new Map<string, number>();
  for (const batch of batchesOf(claims)) {
    const [condition, ...keys] = isIn(
      `${field}_key`,
      batch.map(({ key }) => key),
    );
    const rows = await tx.manager.query<{ id: number; name: string }[]>(
      `SELECT id, ${field}_key AS name FROM users WHERE ${condition}`,
      keys,
    );
    for (const { id, name } of rows) holders.set(name, id);
  }
  return claims.flatMap(({ user, key }) => {
    const holderId = holders.get(key) ?? user.id;
    holders.set(key, holderId);
    return holderId === user.id ? [] : [{ user, field, holderId }];
  });
}
