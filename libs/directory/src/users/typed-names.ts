// People name a user by a username or by an email, and one user's username can be another's email.
import { Refusal } from '../refusals/refusal.js';
import type { NameField } from './user-store.js';

/** The ids of the users who have one name as their username and as their email. */
export type NameHolders = Partial<Record<NameField, number>>;

/** The id of the user whom a typed name stands for, if any. Refuses `field` if there are two. */
export function soleHolder({ username, email }: NameHolders, field: string): number | undefined {
  if (username !== undefined && email !== undefined && username !== email) {
    throw Refusal.invalid(field, {
      code: 'ambiguous-name',
      usernameHolder: username,
      emailHolder: email,
    });
  }
  return username ?? email;
}
