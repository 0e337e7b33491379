import { withQuery } from '@rolebook/hypermedia';
import { packPath, unpackPath } from './packed-path.js';

/**
 * Only ever a path below this site's root. Two dots are refused wherever they stand in it, since
 * browsers and proxies disagree on what ends a segment: `#`, `;`, `\` or `%2F`.
 */
export function returnPathOf(parameter: unknown): string {
  const next = unpackPath(parameter);
  const isLocal = next !== undefined && /^\/(?![/\\])[!-~]*$/.test(next);
  return isLocal && !/(?:\.|%2e){2}/i.test(next.split('?', 1)[0] ?? '') ? next : '/';
}

/** A path of the sign-in pages that goes on to `next` in the end. */
export function withNext(path: string, next: unknown): string {
  const target = returnPathOf(next);
  return withQuery(path, { next: target === '/' ? undefined : packPath(target) });
}
