import type { Reason } from '../refusals/reason.js';
import { Refusal } from '../refusals/refusal.js';

/** The policy's answer. Services enforce it, and assemblers offer an action only if it is allowed. */
export type Decision = { readonly allowed: true } | { readonly allowed: false; reason: Reason };

const ALLOWED: Decision = { allowed: true };

export function allowIf(condition: boolean, reason: Reason): Decision {
  return condition ? ALLOWED : { allowed: false, reason };
}

export function all(...decisions: Decision[]): Decision {
  return decisions.find((decision) => !decision.allowed) ?? ALLOWED;
}

export function enforce(decision: Decision): void {
  if (!decision.allowed) throw new Refusal('forbidden', decision.reason);
}
