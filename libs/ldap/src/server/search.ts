import { performance } from 'node:perf_hooks';
import type { Bytes } from '../ber/writer.js';
import type { Operation, SearchRequest } from '../messages/requests.js';
import { encodeAttribute, encodeEntry, encodeValues, type Reply } from '../messages/responses.js';
import { LdapError, type Result, SUCCESS } from '../messages/results.js';
import type { AttributeType } from '../model/attribute-types.js';
import { parseDn, type Rdn } from '../model/dn.js';
import { selection } from '../model/entry.js';
import type { Filter } from '../model/filter.js';
import { matcherOf } from '../model/match.js';
import { DN } from '../model/matching-rules.js';
import type { Batch, Candidate, LongList, Position, Query } from './session.js';

const MAX_SEARCH_SECONDS = 120;

/** How long a search may work before it lets other requests through. */
const SLICE_MS = 0.5;

export type Source = (query: Query) => Batch[] | Promise<Batch[]>;

/** Where the answers to one request go. */
export interface Exchange {
  readonly id: number;
  /** The client has abandoned the request, or gone. */
  isOver(): boolean;
  send(bytes: Bytes): void;
  /** Lets other work run, and waits until the client has taken what was sent. */
  pause(): Promise<void>;
}

export function requireDn(dn: string): Rdn[] {
  const rdns = parseDn(dn);
  if (!rdns) throw new LdapError('invalidDNSyntax', 'The name is no distinguished name.');
  return rdns;
}

/** The cookie of a paged search says where it stands, so the server keeps nothing between pages. */
export async function search(
  request: SearchRequest,
  source: Source,
  exchange: Exchange,
): Promise<Reply> {
  const { scope, filter, sizeLimit, paging, typesOnly } = request;
  const end = (code: Result['code']): Reply => ({ code, cookie: paging && '' });
  if (paging?.size === 0) return end('success');
  const [section = 0, id = 0, sentBefore = 0] = readCookie(paging?.cookie);
  const matches = matcherOf(filter);
  const isWanted = selection(request.attributes);
  let after: Position = [section, id];
  let sent = 0;
  const deadline =
    performance.now() + 1000 * Math.min(request.seconds || Infinity, MAX_SEARCH_SECONDS);
  const batches = await source({ base: requireDn(request.base), scope, filter, after });
  let resumed = performance.now();

  /** The reply, if the search ends among these. */
  const offer = async (candidates: readonly Candidate[]): Promise<Reply | undefined> => {
    for (const candidate of candidates) {
      if (performance.now() - resumed > SLICE_MS) {
        await exchange.pause();
        resumed = performance.now();
        if (exchange.isOver() || resumed > deadline) return end('timeLimitExceeded');
      }
      if (!matches(candidate)) continue;
      if (sizeLimit > 0 && sentBefore + sent >= sizeLimit) return end('sizeLimitExceeded');
      if (sent === paging?.size)
        return { ...SUCCESS, cookie: [...after, sentBefore + sent].join('.') };
      let rest = '';
      for (const list of candidate.lists ?? [])
        if (list.types.some(isWanted)) rest += await encodeLong(list, isWanted, typesOnly);
      exchange.send(
        encodeEntry(exchange.id, candidate.dn, encodeShort(candidate, isWanted, typesOnly) + rest),
      );
      after = candidate.position;
      sent++;
    }
    return undefined;
  };

  for (const batch of batches) {
    const reply = await (Symbol.asyncIterator in batch ? firstReply(batch, offer) : offer(batch));
    if (reply) return reply;
  }
  return end('success');
}

async function firstReply<T>(
  steps: AsyncIterable<T>,
  take: (step: T) => Promise<Reply | undefined>,
): Promise<Reply | undefined> {
  for await (const step of steps) {
    const reply = await take(step);
    if (reply) return reply;
  }
  return undefined;
}

export async function compare(
  { dn, type, value }: Operation & { kind: 'compare' },
  source: Source,
): Promise<Result> {
  const filter: Filter = { kind: 'equal', type, value };
  const batches = await source({ base: requireDn(dn), scope: 'base', filter, after: [0, 0] });
  const [entry] = batches.flatMap((batch) => (Symbol.asyncIterator in batch ? [] : batch));
  if (!entry) return { code: 'noSuchObject' };
  const isEqual = matcherOf(filter)(entry);
  if (isEqual === undefined)
    return { code: type.oid ? 'invalidAttributeSyntax' : 'undefinedAttributeType' };
  if (isEqual) return { code: 'compareTrue' };
  // A group may have no members, and asking for one is then no error.
  const isThere =
    type.rule === DN || isListed(entry, type) || matcherOf({ kind: 'present', type })(entry);
  return { code: isThere ? 'compareFalse' : 'noSuchAttribute' };
}

type Selection = (type: AttributeType) => boolean;

function isListed({ lists = [] }: Candidate, type: AttributeType): boolean {
  return lists.some(({ types }) => types.includes(type));
}

function encodeShort(candidate: Candidate, isWanted: Selection, typesOnly: boolean): Bytes {
  let encoded = '';
  for (const [type, values] of candidate.attributes) {
    if (isWanted(type) && !isListed(candidate, type))
      encoded += encodeAttribute(type, typesOnly ? '' : encodeValues(values));
  }
  return encoded;
}

async function encodeLong(list: LongList, isWanted: Selection, typesOnly: boolean): Promise<Bytes> {
  let values = '';
  for await (const batch of list.values()) values += encodeValues(batch);
  if (values === '') return '';
  return list.types
    .filter(isWanted)
    .reduce((encoded, type) => encoded + encodeAttribute(type, typesOnly ? '' : values), '');
}

function readCookie(cookie: string | undefined): number[] {
  if (!cookie) return [];
  if (!/^\d\.\d{1,15}\.\d{1,15}$/.test(cookie))
    throw new LdapError('protocolError', 'The paging cookie is not valid.');
  return cookie.split('.').map(Number);
}
