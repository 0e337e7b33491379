import { ENUMERATED, OCTET_STRING, SEQUENCE, SET } from '../ber/tags.js';
import { type Bytes, element, integer, octetString } from '../ber/writer.js';
import type { AttributeType } from '../model/attribute-types.js';
import { NOTICE_OF_DISCONNECTION, PAGED_RESULTS } from './oids.js';
import { type Result, RESULTS } from './results.js';

const SEARCH_ENTRY = 0x64;
const EXTENDED_RESPONSE = 0x78;

export interface Reply extends Result {
  /** What an extended operation answers with. */
  oid?: string;
  value?: string;
  /** For a paged search: where its next page starts. Empty after the last. */
  cookie?: string;
}

export function encodeResponse(
  id: number,
  tag: number,
  { code, matchedDn = '', message = '', oid, value, cookie }: Reply,
): Bytes {
  const result =
    integer(RESULTS[code], ENUMERATED) +
    octetString(matchedDn) +
    octetString(message) +
    (oid === undefined ? '' : octetString(oid, 0x8a)) +
    (value === undefined ? '' : octetString(value, 0x8b));
  return element(
    SEQUENCE,
    integer(id) + element(tag, result) + (cookie === undefined ? '' : encodePaging(cookie)),
  );
}

/** The last words before the server closes a connection. */
export function encodeNotice({ code, message }: Result): Bytes {
  return encodeResponse(0, EXTENDED_RESPONSE, { code, message, oid: NOTICE_OF_DISCONNECTION });
}

export function encodeEntry(id: number, dn: string, attributes: Bytes): Bytes {
  return element(
    SEQUENCE,
    integer(id) + element(SEARCH_ENTRY, octetString(dn) + element(SEQUENCE, attributes)),
  );
}

export function encodeAttribute({ name }: AttributeType, values: Bytes): Bytes {
  return element(SEQUENCE, octetString(name) + element(SET, values));
}

export function encodeValues(values: readonly string[]): Bytes {
  const [only, other] = values;
  return only !== undefined && other === undefined
    ? octetString(only)
    : values.map((value) => octetString(value)).join('');
}

function encodePaging(cookie: string): Bytes {
  const value = element(SEQUENCE, integer(0) + octetString(cookie));
  return element(
    0xa0,
    element(SEQUENCE, octetString(PAGED_RESULTS) + element(OCTET_STRING, value)),
  );
}
