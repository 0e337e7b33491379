import { keyOf } from '../fields/key.js';
import type { User } from '../model/user.entity.js';
import { Refusal } from '../refusals/refusal.js';
import type { NameField, UserStore } from './user-store.js';

export interface Clash {
  user: User;
  field: NameField;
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
  store: UserStore,
  users: readonly User[],
  prefixOf: (user: User) => string = () => '',
): Promise<void> {
  const clashes = [
    ...(await clashesOn('username', store, users)),
    ...(await clashesOn('email', store, users)),
  ];
  if (clashes.length > 0) throw new NamesTaken(clashes, prefixOf);
}

async function clashesOn(
  field: NameField,
  store: UserStore,
  users: readonly User[],
): Promise<Clash[]> {
  const claims = users.flatMap((user) => (user[field] ? [{ user, key: keyOf(user[field]) }] : []));
  const holders = await store.holdersOf(
    field,
    claims.map(({ key }) => key),
  );
  return claims.flatMap(({ user, key }) => {
    const holderId = holders.get(key) ?? user.id;
    holders.set(key, holderId);
    return holderId === user.id ? [] : [{ user, field, holderId }];
  });
}
