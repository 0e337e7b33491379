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
