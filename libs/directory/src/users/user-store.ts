import type { FreshActor } from '../access/fresh-actor.js';
import type { AuditEntry } from '../audit/audit-entry.js';
import type { User } from '../model/user.entity.js';
import type { UserUpdate } from './user-changes.js';

export const NAME_FIELDS = ['username', 'email'] as const;
export type NameField = (typeof NAME_FIELDS)[number];

/** An update that changes something. */
export interface AuditedUpdate extends UserUpdate {
  events: AuditEntry[];
}

/** The users as one transaction has left them so far. It checks nothing: `UserEditor` does. */
export interface UserStore {
  /** For each of these keys that is taken, the id of the user who has it. */
  holdersOf(field: NameField, keys: readonly string[]): Promise<Map<string, number>>;
  hasLastingAdmin(): Promise<boolean>;
  insert(actor: FreshActor, users: readonly User[]): Promise<void>;
  update(actor: FreshActor, updates: readonly AuditedUpdate[]): Promise<void>;
}
