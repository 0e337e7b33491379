import { hash } from 'node:crypto';
import { Refusal } from './refusal.js';

type Versions = readonly string[] | 'any';

/** The versions that a caller makes a change depend on. Absent if the change is unconditional. */
export type ExpectedVersions = { oneOf?: Versions; noneOf?: Versions } | undefined;

export function versionOf(state: readonly unknown[]): string {
  return hash('sha1', JSON.stringify(state), 'base64url').slice(0, 16);
}

export function requireVersion(
  expected: ExpectedVersions,
  actual: string,
  what: 'user' | 'role' | 'application' | 'provider' | 'appearance',
): void {
  const { oneOf = 'any', noneOf = [] } = expected ?? {};
  if (oneOf !== 'any' && !oneOf.includes(actual)) {
    throw new Refusal('stale', { code: 'stale-version', variant: what });
  }
  if (noneOf === 'any' || noneOf.includes(actual)) {
    const code = noneOf === 'any' ? 'already-exists' : 'excluded-version';
    throw new Refusal('stale', { code, variant: what });
  }
}
