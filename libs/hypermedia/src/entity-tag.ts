import { hash } from 'node:crypto';

/**
 * A tag is `"<version>.<digest of the body>"`. A read compares all of it, since the body also
 * depends on the format and the caller. A write compares the version alone.
 */
export function entityTag(version: string, body: string): string {
  return `"${version}.${hash('sha1', body, 'base64url').slice(0, 12)}"`;
}

export function isNotModified(ifNoneMatch: string | undefined, tag: string): boolean {
  return ifNoneMatch !== undefined && (ifNoneMatch.trim() === '*' || ifNoneMatch.includes(tag));
}

/** Reads `If-Match` or `If-None-Match`. A tag that a proxy has weakened or extended still counts. */
export function versionsIn(header: string | undefined): string[] | 'any' | undefined {
  if (header?.trim() === '*') return 'any';
  return header?.split(',').map((tag) => /^\s*(?:W\/)?"([\w-]+)[."]/.exec(tag)?.[1] ?? '');
}
