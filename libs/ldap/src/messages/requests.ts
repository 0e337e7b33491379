import { isUtf8 } from 'node:buffer';
import { BerReader, Malformed } from '../ber/reader.js';
import { BOOLEAN, ENUMERATED } from '../ber/tags.js';
import { type AttributeType, attributeType } from '../model/attribute-types.js';
import type { Filter } from '../model/filter.js';
import { MANAGE_DSA_IT, MODIFY_PASSWORD, PAGED_RESULTS, START_TLS, WHO_AM_I } from './oids.js';
import { readFilter } from './read-filter.js';
import { LdapError } from './results.js';

const SCOPES = ['base', 'one', 'sub', 'children'] as const;
export type Scope = (typeof SCOPES)[number];

export interface SearchRequest {
  kind: 'search';
  base: string;
  scope: Scope;
  /** Zero is no limit, for both. */
  sizeLimit: number;
  seconds: number;
  typesOnly: boolean;
  filter: Filter;
  attributes: string[];
  paging?: { size: number; cookie: string };
}

export type Operation =
  | SearchRequest
  | { kind: 'bind'; name: string; password: string }
  | { kind: 'compare'; dn: string; type: AttributeType; value: string }
  | { kind: 'startTls' | 'whoAmI' }
  /** A request that was understood, and will not be carried out. */
  | { kind: 'refused'; error: LdapError };

export interface Request {
  id: number;
  name: string;
  responseTag: number;
  operation: Operation;
}

export type Message = Request | { name: 'unbind' } | { name: 'abandon'; abandoned: number };

interface Control {
  oid: string;
  isCritical: boolean;
  value: Buffer | undefined;
}

type Read = (reader: BerReader, controls: Control[]) => Operation;

/** By the request's tag. */
const OPERATIONS = new Map<number, [name: string, responseTag: number, read: Read]>([
  [0x60, ['bind', 0x61, readBind]],
  [0x63, ['search', 0x65, readSearch]],
  [0x66, ['modify', 0x67, refuseWrite]],
  [0x68, ['add', 0x69, refuseWrite]],
  [0x4a, ['delete', 0x6b, refuseWrite]],
  [0x6c, ['rename', 0x6d, refuseWrite]],
  [0x6e, ['compare', 0x6f, readCompare]],
  [0x77, ['extended', 0x78, readExtended]],
]);

/** Reads one whole message. Throws `Malformed` if it is none. */
export function readMessage(bytes: Buffer): Message {
  const reader = new BerReader(bytes).enter();
  const id = reader.integer();
  const tag = reader.nextTag ?? 0;
  if (tag === 0x42) return { name: 'unbind' };
  if (tag === 0x50) return { name: 'abandon', abandoned: reader.integer(tag) };
  const known = OPERATIONS.get(tag);
  if (!known) throw new Malformed('is no request');
  const [name, responseTag, read] = known;
  const body = reader.enter(tag);
  const controls = reader.nextTag === 0xa0 ? reader.enter(0xa0).list(readControl) : [];
  try {
    requireKnown(controls, name);
    return { id, name, responseTag, operation: read(body, controls) };
  } catch (error) {
    if (!(error instanceof LdapError)) throw error;
    return { id, name, responseTag, operation: { kind: 'refused', error } };
  }
}

function readControl(list: BerReader): Control {
  const reader = list.enter();
  const oid = reader.text() ?? '';
  const isCritical = reader.nextTag === BOOLEAN && reader.boolean();
  return { oid, isCritical, value: reader.nextTag === undefined ? undefined : reader.bytes() };
}

function requireKnown(controls: Control[], name: string): void {
  // There are no referrals, so every entry is managed as it is.
  const isKnown = ({ oid }: Control): boolean =>
    oid === MANAGE_DSA_IT || (oid === PAGED_RESULTS && name === 'search');
  if (controls.some((control) => control.isCritical && !isKnown(control)))
    throw new LdapError('unavailableCriticalExtension', 'A critical control is not supported.');
}

function readBind(reader: BerReader): Operation {
  if (reader.integer() !== 3)
    throw new LdapError('protocolError', 'Only LDAP version 3 is spoken.');
  const name = readDn(reader);
  if (reader.nextTag !== 0x80) throw new LdapError('authMethodNotSupported', 'Use a simple bind.');
  // Older clients send what was typed in Latin-1.
  const password = reader.bytes(0x80);
  return { kind: 'bind', name, password: password.toString(isUtf8(password) ? 'utf8' : 'latin1') };
}

function readSearch(reader: BerReader, controls: Control[]): Operation {
  const base = readDn(reader);
  const scope = SCOPES[reader.integer(ENUMERATED)];
  if (!scope) throw new LdapError('protocolError', 'The scope is not known.');
  // There are no aliases to follow.
  reader.integer(ENUMERATED);
  const [sizeLimit, seconds, typesOnly] = [reader.integer(), reader.integer(), reader.boolean()];
  const filter = readFilter(reader);
  const attributes = reader.enter().list((names) => names.text() ?? '');
  const paged = controls.find(({ oid }) => oid === PAGED_RESULTS);
  const value = paged && new BerReader(paged.value ?? Buffer.alloc(0)).enter();
  const paging = value && { size: value.integer(), cookie: value.bytes().toString('latin1') };
  return { kind: 'search', base, scope, sizeLimit, seconds, typesOnly, filter, attributes, paging };
}

function readCompare(reader: BerReader): Operation {
  const dn = readDn(reader);
  const assertion = reader.enter();
  return {
    kind: 'compare',
    dn,
    type: attributeType(assertion.text() ?? ''),
    value: assertion.text() ?? '',
  };
}

function readExtended(reader: BerReader): Operation {
  const oid = reader.text(0x80);
  if (oid === START_TLS) return { kind: 'startTls' };
  if (oid === WHO_AM_I) return { kind: 'whoAmI' };
  if (oid === MODIFY_PASSWORD) return refuseWrite();
  throw new LdapError('protocolError', 'The extended operation is not supported.');
}

function refuseWrite(): never {
  throw new LdapError('unwillingToPerform', 'The directory is read-only over LDAP.');
}

function readDn(reader: BerReader): string {
  const dn = reader.text();
  if (dn === undefined) throw new LdapError('invalidDNSyntax', 'The name is not UTF-8.');
  return dn;
}
