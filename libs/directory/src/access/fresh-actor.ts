import type { Transaction } from '@rolebook/database';
import { Refusal } from '../refusals/refusal.js';
import type { Actor } from './actor.js';
import { enforce } from './decision.js';
import * as policy from './policy.js';

declare const CURRENT: unique symbol;

/** An actor whose rights were read under the write lock. The writers accept no other kind. */
export type FreshActor = Actor & { readonly [CURRENT]: true };

type Work<T> = (tx: Transaction, actor: FreshActor) => Promise<T>;

/** A transaction's work, done with the rights that the caller has at that moment. */
export function withFreshActor<T>(caller: Actor, work: Work<T>): (tx: Transaction) => Promise<T> {
  return withEnrollingActor(caller, (tx, actor) => {
    enforce(policy.beEnrolled(actor));
    return work(tx, actor);
  });
}

/**
 * Like `withFreshActor`, for what someone may do before they have the second factor that a role
 * requires.
 */
export function withEnrollingActor<T>(
  caller: Actor,
  work: Work<T>,
): (tx: Transaction) => Promise<T> {
  return async (tx) => {
    const actor = await caller.reload(tx.manager);
    if (!actor || !policy.beAdmitted(actor).allowed)
      throw new Refusal('signed-out', { code: 'credentials-ended' });
    return work(tx, actor as FreshActor);
  };
}
