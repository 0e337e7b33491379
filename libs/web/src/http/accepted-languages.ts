import Negotiator from 'negotiator';
import type { Request } from './request.js';

/** More than a browser sends, and little enough to parse on every page. */
const MAX_LENGTH = 256;

/** The tags of `Accept-Language`, the most wanted first. */
export function acceptedLanguages({ headers }: Request): string[] {
  const header = headers['accept-language']?.slice(0, MAX_LENGTH) ?? '';
  return new Negotiator({ headers: { 'accept-language': header } }).languages();
}
