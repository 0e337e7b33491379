import { hash } from 'node:crypto';

/**
 * A tag is `"<version>.<digest of the body>"`. `If-None-Match` compares all of it, since the body
 * also depends on the format and the caller. `If-Match` compares the version alone.
 */
export function entityTag(version: string, body: string): string {
  return `"${version}.${hash('sha1', body, 'base64url').slice(0, 12)}"`;
}

export function isNotModified(ifNoneMatch: string | undefined, tag: string): boolean {
  return ifNoneMatch !== undefined && (ifNoneMatch.trim() === '*' || ifNoneMatch.includes(tag));
}

/** Undefined if any version will do. A tag that a proxy has weakened or extended still counts. */
export function versionsIn(ifMatch: string | undefined): string[] | undefined {
  if (ifMatch === undefined || ifMatch.trim() === '*') return undefined;
  return ifMatch.split(',').map((tag) => /^\s*(?:W\/)?"([\w-]+)[."]/.exec(tag)?.[1] ?? '');
}
