import { LRUCache } from 'lru-cache';
import { keyOfDn, parseDn } from './dn.js';
import { collapseSpaces, fold } from './fold.js';
import { ABSENT_CLASSES, OBJECT_CLASSES } from './object-classes.js';

/** How the values of an attribute are compared (RFC 4517). */
export interface MatchingRule {
  /** For the schema. */
  definition: string;
  /** A key that is equal for equal values. Returns undefined for a value that breaks the syntax. */
  keyOf(value: string): string | undefined;
  /** The key of a piece of a value. Only a rule that allows substring searches has it. */
  pieceKeyOf?(piece: string): string;
  /** Whether the keys sort in the order of their values. */
  isOrdered?: boolean;
}

const SYNTAX = 'SYNTAX 1.3.6.1.4.1.1466.115.121.1';
const GENERALIZED_TIME =
  /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)?(\d\d)?(?:[.,](\d+))?(?:Z|([+-]\d\d)(\d\d)?)$/;

const CLASS_KEYS = new Map([
  ...OBJECT_CLASSES.map(([name, oid]) => [oid, name.toLowerCase()] as const),
  ...[...OBJECT_CLASSES.map(([name]) => name), ...ABSENT_CLASSES].map(
    (name) => [name.toLowerCase(), name.toLowerCase()] as const,
  ),
]);

/** A search meets the same few groups in every entry. */
const dnKeys = new LRUCache<string, { key?: string }>({
  maxSize: 500_000,
  sizeCalculation: (_value, dn) => dn.length + 50,
  memoMethod: (dn) => {
    const rdns = parseDn(dn);
    return { key: rdns && keyOfDn(rdns) };
  },
});

export const TEXT: MatchingRule = {
  definition: `EQUALITY caseIgnoreMatch SUBSTR caseIgnoreSubstringsMatch ${SYNTAX}.15`,
  keyOf: (value) => (value === '' ? undefined : collapseSpaces(fold(value)).trim()),
  pieceKeyOf: (piece) => collapseSpaces(fold(piece)),
};

export const EXACT_TEXT: MatchingRule = {
  definition: `EQUALITY caseExactMatch ${SYNTAX}.15`,
  keyOf: (value) => (value === '' ? undefined : collapseSpaces(value).trim()),
};

export const PHONE: MatchingRule = {
  definition: `EQUALITY telephoneNumberMatch SUBSTR telephoneNumberSubstringsMatch ${SYNTAX}.50`,
  keyOf: (value) => (value === '' ? undefined : phoneKeyOf(value)),
  pieceKeyOf: phoneKeyOf,
};

export const INTEGER: MatchingRule = {
  definition: `EQUALITY integerMatch ORDERING integerOrderingMatch ${SYNTAX}.27`,
  // Shifted past zero and padded, so that the keys sort as the numbers do.
  keyOf: (value) =>
    /^(?:0|-?[1-9]\d{0,18})$/.test(value)
      ? String(BigInt(value) + 10n ** 19n).padStart(20, '0')
      : undefined,
  isOrdered: true,
};

export const DN: MatchingRule = {
  definition: `EQUALITY distinguishedNameMatch ${SYNTAX}.12`,
  keyOf: (value) => dnKeys.memo(value).key,
};

export const OBJECT_CLASS: MatchingRule = {
  definition: `EQUALITY objectIdentifierMatch ${SYNTAX}.38`,
  keyOf: (value) => CLASS_KEYS.get(value.toLowerCase()),
};

export const UUID: MatchingRule = {
  definition: 'EQUALITY uuidMatch ORDERING uuidOrderingMatch SYNTAX 1.3.6.1.1.16.1',
  keyOf: (value) =>
    /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(value) ? value.toLowerCase() : undefined,
  isOrdered: true,
};

export const TIME: MatchingRule = {
  definition: `EQUALITY generalizedTimeMatch ORDERING generalizedTimeOrderingMatch ${SYNTAX}.24`,
  keyOf: (value) => parseTime(value)?.toISOString(),
  isOrdered: true,
};

/** To the second. */
export function formatTime(time: number): string {
  // Every entry has two, and this takes a fifth of the time of `toISOString`.
  const date = new Date(time);
  const parts = [
    date.getUTCMonth() + 1,
    date.getUTCDate(),
    date.getUTCHours(),
    date.getUTCMinutes(),
    date.getUTCSeconds(),
  ];
  return `${parts.reduce((digits, part) => digits * 100 + part, date.getUTCFullYear())}Z`;
}

export function parseTime(value: string): Date | undefined {
  const [, year, month, day, hour, minute, second, fraction, zoneHours, zoneMinutes] =
    GENERALIZED_TIME.exec(value) ?? [];
  const local = `${year}-${month}-${day}T${hour}:${minute ?? '00'}:${second ?? '00'}`;
  // Date.parse would take the 30th of February for a day in March.
  if (!new Date(`${local}Z`).toJSON()?.startsWith(local)) return undefined;
  const unit = second ? 1000 : minute ? 60_000 : 3_600_000;
  const zone = zoneHours ? `${zoneHours}:${zoneMinutes ?? '00'}` : 'Z';
  const time = new Date(Date.parse(local + zone) + unit * Number(`0.${fraction ?? 0}`));
  return time.getUTCFullYear() <= 9999 ? time : undefined;
}

function phoneKeyOf(value: string): string {
  return fold(value).replace(/[ -]/g, '');
}
