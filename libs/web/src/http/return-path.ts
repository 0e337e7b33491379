import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { withQuery } from '@rolebook/hypermedia';

// A return address travels in the `next` parameter of one URL after another, and each escapes it
// again: `&` becomes `%26`, and then `%2526`. A long one is packed into letters that need no escape.

const MAX_PLAIN_LENGTH = 1000;
const MAX_UNPACKED_BYTES = 64 * 1024;
/** No path begins with it, and URLSearchParams leaves it alone. */
const MARK = '*';

export function packPath(path: string): string {
  if (encodeURIComponent(path).length <= MAX_PLAIN_LENGTH) return path;
  return MARK + deflateRawSync(path).toString('base64url');
}

/** The text of a parameter that may be packed. Whether it is a safe path is for the caller to check. */
export function unpackPath(parameter: unknown): string | undefined {
  if (typeof parameter !== 'string') return undefined;
  if (!parameter.startsWith(MARK)) return parameter;
  try {
    const packed = Buffer.from(parameter.slice(MARK.length), 'base64url');
    return inflateRawSync(packed, { maxOutputLength: MAX_UNPACKED_BYTES }).toString();
  } catch {
    return undefined;
  }
}

/**
 * Only ever a path below this site's root. Two dots are refused wherever they stand in it, since
 * browsers and proxies disagree on what ends a segment: `#`, `;`, `\` or `%2F`.
 */
export function returnPathOf(parameter: unknown): string {
  const next = unpackPath(parameter);
  const isLocal = next !== undefined && /^\/(?![/\\])[!-~]*$/.test(next);
  return isLocal && !/(?:\.|%2e){2}/i.test(next.split('?', 1)[0] ?? '') ? next : '/';
}

/** What the sign-in pages hand on to each other in their query. */
export interface SignInQuery {
  /** Where to go in the end. */
  next?: unknown;
  /** `login` asks for a fresh sign-in, even of someone who has a session. */
  prompt?: unknown;
}

/** The address of one of the sign-in pages. */
export function withNext(path: string, { next, prompt }: SignInQuery): string {
  const target = returnPathOf(next);
  return withQuery(path, {
    next: target === '/' ? undefined : packPath(target),
    prompt: prompt === 'login' ? prompt : undefined,
  });
}
