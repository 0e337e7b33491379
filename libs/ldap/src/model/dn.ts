// Distinguished names by RFC 4514, with the spaces and quotes that older clients write.
import { fold } from './fold.js';

/** The type is in lower case. No entry here has several values in its name, so `+` is just text. */
export type Rdn = readonly [type: string, value: string];

const MAX_LENGTH = 4096;
const TYPE = / *([a-z][a-z\d-]*|\d+(?:\.\d+)+) *= */iy;
const VALUE = /(?:"((?:[^"\\]|\\.)*)" *|((?:[^,;"\\]|\\.)*))(?:[,;](?!$)|$)/sy;
const ESCAPE = /((?:\\[\da-f]{2})+)|\\(.)/gis;
const SPECIAL = /[,+"\\<>;=\0]|^[# ]| $/g;

const LONG_NAMES = new Map([
  ['commonname', 'cn'],
  ['2.5.4.3', 'cn'],
  ['userid', 'uid'],
  ['0.9.2342.19200300.100.1.1', 'uid'],
  ['organizationalunitname', 'ou'],
  ['2.5.4.11', 'ou'],
  ['domaincomponent', 'dc'],
  ['0.9.2342.19200300.100.1.25', 'dc'],
]);

/** Returns undefined if the text is no DN. The empty DN has no parts. */
export function parseDn(dn: string): Rdn[] | undefined {
  if (dn.length > MAX_LENGTH) return undefined;
  const rdns: Rdn[] = [];
  for (let offset = 0; offset < dn.length; offset = VALUE.lastIndex) {
    TYPE.lastIndex = offset;
    const type = TYPE.exec(dn)?.[1]?.toLowerCase();
    VALUE.lastIndex = TYPE.lastIndex;
    const [, inQuotes, bare] = VALUE.exec(dn) ?? [];
    const value = unescape(inQuotes ?? bare ?? '').trim();
    if (!type || !value) return undefined;
    rdns.push([LONG_NAMES.get(type) ?? type, value]);
  }
  return rdns;
}

/** By hex pairs, so that a client which simply splits at commas is right too. */
export function escapeDnValue(value: string): string {
  return value.replace(SPECIAL, hexPair);
}

/** For a value in the text of a filter (RFC 4515). */
export function escapeFilterValue(value: string): string {
  return value.replace(/[*()\\\0]/g, hexPair);
}

export function formatDn(rdns: readonly Rdn[]): string {
  return rdns.map(([type, value]) => `${type}=${escapeDnValue(value)}`).join(',');
}

/** A key that is equal for all spellings of one DN. */
export function keyOfDn(rdns: readonly Rdn[]): string {
  return fold(formatDn(rdns));
}

function unescape(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(
    ESCAPE,
    (_all, pairs?: string, character?: string) =>
      character ?? Buffer.from(pairs?.replaceAll('\\', '') ?? '', 'hex').toString(),
  );
}

function hexPair(character: string): string {
  return `\\${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}
