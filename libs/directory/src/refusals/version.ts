import { hash } from 'node:crypto';
import { Refusal } from './refusal.js';

type Versions = readonly string[] | 'any';

/** The versions that a caller makes a change depend on. Absent if the change is unconditional. */
export type ExpectedVersions = { oneOf?: Versions; noneOf?: Versions } | undefined;

export function versionOf(state: readonly unknown[]): string {
  return hash('sha1', JSON.stringify(state), 'base64url').slice(0, 16);
}

export function requireVersion(expected: ExpectedVersions, actual: string, what: string): void {
  const { oneOf = 'any', noneOf = [] } = expected ?? {};
  if (oneOf !== 'any' && !oneOf.includes(actual)) {
    throw new Refusal('stale', `The ${what} has changed since you read it. Nothing was saved.`);
  }
  if (noneOf === 'any' || noneOf.includes(actual)) {
    const state = noneOf === 'any' ? 'exists already' : 'is at a version that you ruled out';
    throw new Refusal('stale', `The ${what} ${state}. Nothing was saved.`);
  }
}
