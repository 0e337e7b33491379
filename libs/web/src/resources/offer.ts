import type { Decision } from '@rolebook/directory';

/** A link or an action, if the decision that would otherwise refuse it allows it. */
export function offer<T>(decision: Decision, offered: () => T): T | undefined {
  return decision.allowed ? offered() : undefined;
}
