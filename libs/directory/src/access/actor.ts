import type { Transaction } from '@rolebook/database';
import type { EntityManager } from 'typeorm';
import { Refusal } from '../refusals/refusal.js';
import { Authorities } from './authorities.js';

/** Ways of signing in, by their names in RFC 8176. `mfa` marks two factors. */
export type Method = 'pwd' | 'otp' | 'hwk' | 'mfa';

export type Credential =
  | { kind: 'system' }
  /** `subject` stands for the account at the caller's address, where guesses are counted. */
  | { kind: 'password'; subject: string }
  | { kind: 'token'; readOnly: boolean }
  | { kind: 'session'; secretHash: string; signedInAt: number; methods: readonly Method[] };

/** Whoever asks the directory for something. */
export interface Actor {
  /** Null for Rolebook itself and for its command. */
  readonly id: number | null;
  readonly username: string;
  readonly authorities: Authorities;
  readonly credential: Credential;
  /** The same actor as a transaction finds them. Nothing, if their credential has ended. */
  reload(manager: EntityManager): Promise<Actor | undefined>;
}

declare const CURRENT: unique symbol;

/** An actor whose rights were read under the write lock. Nothing is written for any other. */
export type CurrentActor = Actor & { readonly [CURRENT]: true };

/** A transaction's work, done with the rights that the caller has at that moment. */
export function acting<T>(
  caller: Actor,
  work: (tx: Transaction, actor: CurrentActor) => Promise<T>,
): (tx: Transaction) => Promise<T> {
  return async (tx) => {
    const actor = await caller.reload(tx.manager);
    if (!actor) throw new Refusal('signed-out', 'These credentials are no longer valid.');
    return work(tx, actor as CurrentActor);
  };
}

/** The colon keeps the name apart from every user's. */
export function systemActor(name: 'setup' | 'command'): Actor {
  const actor: Actor = {
    id: null,
    username: `rolebook:${name}`,
    authorities: Authorities.unlimited(),
    credential: { kind: 'system' },
    reload: async () => actor,
  };
  return actor;
}
