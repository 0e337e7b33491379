import type { EntityManager } from 'typeorm';
import type { RoleCatalog } from '../model/role-catalog.js';
import type { Actor } from './actor.js';

/** A signed-in user, with their roles and permissions as authorities. It holds no secret. */
export interface UserDetails extends Actor {
  readonly id: number;
  readonly email: string | null;
  readonly firstName: string | null;
  readonly lastName: string | null;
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
