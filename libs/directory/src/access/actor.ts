import type { EntityManager } from 'typeorm';
import type { RoleCatalog } from '../model/role-catalog.js';
import { Authorities } from './authorities.js';

/**
 * Ways of signing in, by their names in RFC 8176. `mfa` marks two factors. The RFC has no name for a
 * sign-in at a provider, and `fed` is the one in common use.
 */
export type Method = 'pwd' | 'otp' | 'hwk' | 'fed' | 'mfa';

export type Credential =
  | { kind: 'system' }
  /** A first step of signing in, such as a passkey: good for starting a session and nothing else. */
  | { kind: 'first-step' }
  /** A sign-in that has passed `methods`, and waits for its second step. */
  | { kind: 'pending'; secretHash: string; methods: readonly Method[] }
  /** A password link: good for setting that password and nothing else. */
  | { kind: 'link' }
  /** `subject` stands for the account at the caller's address, where guesses are counted. */
  | { kind: 'password'; subject: string }
  /** What an application holds of a sign-in by OpenID Connect. No route accepts it. */
  | { kind: 'application-session'; methods: readonly Method[] }
  /** A client that has shown its secret, and acts as this user at an API. No route accepts it. */
  | { kind: 'service' }
  | { kind: 'token'; readOnly: boolean }
  | { kind: 'session'; secretHash: string; signedInAt: number; methods: readonly Method[] };

/** The one who asks the directory for something: a user, Rolebook itself, or its command. */
export interface Actor {
  /** Null for Rolebook itself and for its command. */
  readonly id: number | null;
  readonly username: string;
  readonly authorities: Authorities;
  readonly hasSecondFactor: boolean;
  readonly credential: Credential;
  /** They pass on what another system says, as SCIM does, and vouch for none of it. */
  readonly isRelaying?: boolean;
  /** Reads the actor again inside a transaction. Returns undefined if their credential has ended. */
  reload(manager: EntityManager): Promise<Actor | undefined>;
}

/** The colon keeps the name apart from every user's. */
export function systemActor(
  name: 'setup' | 'command' | 'config-file' | `provider:${string}`,
): Actor {
  const actor: Actor = {
    id: null,
    username: `rolebook:${name}`,
    authorities: Authorities.unlimited(),
    hasSecondFactor: false,
    credential: { kind: 'system' },
    reload: async () => actor,
  };
  return actor;
}

/** A signed-in user, with their roles and permissions as authorities. It holds no secret. */
export interface UserDetails extends Actor {
  readonly id: number;
  readonly email: string | null;
  readonly firstName: string | null;
  readonly lastName: string | null;
  readonly language: string | null;
  readonly lastSeenAt: number | null;
  /** When the credential or the first grant runs out, if nothing else changes. */
  readonly validUntil: number;
  /** The roles as they were when the user was loaded. */
  readonly catalog: RoleCatalog;
  reload(manager: EntityManager): Promise<UserDetails | undefined>;
}

/** What a transaction touches when it changes this user or their credentials. */
export function userSubject(id: number): string {
  return `user ${id}`;
}
