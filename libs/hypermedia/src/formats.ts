import { LRUCache } from 'lru-cache';
import Negotiator from 'negotiator';

/** In the order of preference, where a client has none. */
export const MEDIA_TYPES = {
  json: 'application/json',
  hal: 'application/hal+json',
  halForms: 'application/prs.hal-forms+json',
  html: 'text/html',
} as const;

export type Format = keyof typeof MEDIA_TYPES;
export type JsonFormat = Exclude<Format, 'html'>;

const FORMATS = new Map(
  (['json', 'hal', 'halForms', 'html'] as const).map((format) => [
    `${MEDIA_TYPES[format]};charset=utf-8`,
    format,
  ]),
);

const CSV = 'text/csv;charset=utf-8';

/** Far more than any client sends. Parsing takes time by the square of the length. */
const MAX_ACCEPT_LENGTH = 1024;

const choices = new LRUCache<string, { format?: Format }>({
  max: 100,
  memoMethod: (accept) => {
    const chosen = new Negotiator({ headers: { accept } }).mediaType([...FORMATS.keys()]);
    return { format: FORMATS.get(chosen ?? '') };
  },
});

/** Undefined if the client accepts none of the formats. */
export function negotiate(accept: string | undefined): Format | undefined {
  return accept ? choices.memo(accept.slice(0, MAX_ACCEPT_LENGTH)).format : 'json';
}

/** For a route that has CSV beside the four formats. */
export function prefersCsv(accept = ''): boolean {
  const negotiator = new Negotiator({ headers: { accept: accept.slice(0, MAX_ACCEPT_LENGTH) } });
  return negotiator.mediaType([...FORMATS.keys(), CSV]) === CSV;
}
