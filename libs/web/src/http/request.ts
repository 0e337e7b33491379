import type { UserDetails } from '@rolebook/directory';
import type { Field } from '@rolebook/hypermedia';
import type { FastifyRequest } from 'fastify';

export interface RouteShape {
  Params: Record<string, string | undefined>;
  Querystring: Record<string, string | string[] | undefined>;
}

export type Request = FastifyRequest<RouteShape> & {
  /** Set by Passport, on every route that is not public. */
  user?: UserDetails;
  /** The id of the user whose check passed, perhaps from memory and so with no `user`. */
  checkedUserId?: number;
  /** The fields of the form that was sent, so that a refusal can call them by their labels. */
  formFields?: readonly Field[];
};

/** The methods that IANA's HTTP Method Registry marks as safe. */
const SAFE_METHODS = new Set([
  'GET',
  'HEAD',
  'OPTIONS',
  'PRI',
  'PROPFIND',
  'QUERY',
  'REPORT',
  'SEARCH',
  'TRACE',
]);

export function pathOf({ url }: Request): string {
  return url.split('?', 1)[0] ?? url;
}

export function isSafeMethod(method: string): boolean {
  return SAFE_METHODS.has(method);
}

/** The query as it was sent, with its `?`; empty if there is none. */
export function searchOf(request: Request): string {
  return request.url.slice(pathOf(request).length);
}

/** Where a request came from, for sessions and the sign-in log. */
export function visitorOf({ ip = '', headers }: Partial<Pick<Request, 'headers' | 'ip'>>): {
  address: string;
  userAgent?: string;
} {
  return { address: ip, userAgent: headers?.['user-agent'] };
}
