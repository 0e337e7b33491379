import { hash, randomBytes } from 'node:crypto';

export function newSecret(bytes = 32): string {
  return randomBytes(bytes).toString('base64url');
}

/** A fast digest is enough to store a secret that is random: there is nothing to guess. */
export function digestOf(secret: string): string {
  return hash('sha256', secret, 'base64url');
}
