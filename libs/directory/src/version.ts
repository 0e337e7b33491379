import { hash } from 'node:crypto';
import { Refusal } from './refusal.js';

/** The versions on which a caller based a change. Absent if the change is unconditional. */
export type ExpectedVersions = readonly string[] | undefined;

export function versionOf(state: readonly unknown[]): string {
  return hash('sha1', JSON.stringify(state), 'base64url').slice(0, 16);
}

export function requireVersion(expected: ExpectedVersions, actual: string, what: string): void {
  if (expected && !expected.includes(actual)) {
    throw new Refusal('stale', `The ${what} has changed since you read it. Nothing was saved.`);
  }
}
