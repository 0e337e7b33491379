import type { Changes } from '@rolebook/directory';

/** How many users a plan names among those who lose something, and among those who gain it. */
export const EXAMPLES = 3;

export interface Plan {
  changes: Change[];
  access: AccessChange[];
}

export interface Change {
  action: 'create' | 'update' | 'delete';
  type: 'role' | 'application' | 'provider';
  name: string;
  /** As in an audit event. `members` has only those who go and those who come, and a secret has no value. */
  changes: Changes;
}

/** How many enabled users gain and lose one thing. */
export interface AccessChange {
  type: 'role' | 'permission' | 'application';
  name: string;
  gained: number;
  lost: number;
  /** The usernames of up to three who lose it, and then of up to three who gain it. */
  examples: string[];
}

export function examplesOf({
  lost,
  examples,
}: AccessChange): Record<'losers' | 'gainers', string[]> {
  const split = Math.min(lost, EXAMPLES);
  return { losers: examples.slice(0, split), gainers: examples.slice(split) };
}
