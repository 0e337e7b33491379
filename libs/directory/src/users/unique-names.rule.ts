import type { Transaction } from '@rolebook/database';
import type { Actor } from '../access/actor.js';
import * as policy from '../access/policy.js';
import { keyOf } from '../fields/key.js';
import type { User } from '../model/user.entity.js';
import type { Fault } from '../refusals/reason.js';
import { Refusal } from '../refusals/refusal.js';
import type { UserReader } from './user-reader.js';
import { NAME_FIELDS, type NameField, type UserStore } from './user-store.js';

const OTHER_FIELD = { username: 'email', email: 'username' } as const;

export interface Clash {
  user: User;
  field: NameField;
  holderId: number;
  /** The field in which the holder has the name. */
  heldAs: NameField;
}

/** Tells which user clashes with whom, as the unique indexes behind it cannot. */
export class NamesTaken extends Refusal {
  constructor(
    readonly clashes: readonly Clash[],
    prefixOf: (user: User) => string = () => '',
  ) {
    const faults = clashes.map(({ user, field, heldAs }): Fault => ({
      field: prefixOf(user) + field,
      reason:
        heldAs === field
          ? { code: 'already-taken' }
          : { code: 'taken-as-other-name', variant: heldAs },
    }));
    super('conflict', { code: 'conflicting-input', faults }, faults);
  }
}

/** Checks the users against those stored and against each other. */
export async function requireUniqueNames(
  store: UserStore,
  users: readonly User[],
  prefixOf?: (user: User) => string,
): Promise<void> {
  const clashes = [
    ...(await clashesOn('username', store, users)),
    ...(await clashesOn('email', store, users)),
  ];
  if (clashes.length > 0) throw new NamesTaken(clashes, prefixOf);
}

/**
 * Checks new usernames against the stored emails, and new emails against the usernames. A name that
 * a user already has is left alone, so that two users who share one can still be edited.
 */
export async function requireSharableNames(
  tx: Transaction,
  reader: UserReader,
  actor: Actor,
  changes: readonly { before?: User; after: User }[],
  prefixOf?: (user: User) => string,
): Promise<void> {
  // An admin manages everyone, so an import need not look anyone up.
  if (policy.administer(actor).allowed) return;
  const clashes: Clash[] = [];
  for (const { before, after } of changes) {
    for (const field of NAME_FIELDS) {
      const name = after[field];
      if (!name || keyOf(name) === keyOf(before?.[field] ?? '')) continue;
      const heldAs = OTHER_FIELD[field];
      const [holder] = await reader.byNames(heldAs, [name], tx);
      if (holder && holder.id !== after.id && !policy.shareNameOf(actor, holder).allowed)
        clashes.push({ user: after, field, holderId: holder.id, heldAs });
    }
  }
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
    return holderId === user.id ? [] : [{ user, field, holderId, heldAs: field }];
  });
}
