import { crc32 } from 'node:zlib';

/**
 * A tag is `"<version>.<checksum of the body>"`. A read compares all of it, since the body also
 * depends on the format and the caller. A write compares the version alone.
 */
export function entityTag(version: string, body: string): string {
  return `"${version}.${crc32(body).toString(36)}"`;
}

export function isNotModified(ifNoneMatch: string | undefined, tag: string): boolean {
  return ifNoneMatch !== undefined && (ifNoneMatch.trim() === '*' || ifNoneMatch.includes(tag));
}

/** Reads `If-Match` or `If-None-Match`. A tag that a proxy has weakened or extended still counts. */
export function versionsIn(header: string | undefined): string[] | 'any' | undefined {
  if (header?.trim() === '*') return 'any';
  return header?.split(',').map((tag) => /^\s*(?:W\/)?"([\w-]+)[."]/.exec(tag)?.[1] ?? '');
}
