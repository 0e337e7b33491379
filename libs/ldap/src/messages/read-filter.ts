import { type BerReader, Malformed } from '../ber/reader.js';
import { attributeType } from '../model/attribute-types.js';
import type { Filter } from '../model/filter.js';
import { EXACT_TEXT, type MatchingRule, TEXT } from '../model/matching-rules.js';
import { IN_CHAIN } from './oids.js';
import { LdapError } from './results.js';

export const FILTER_LIMITS = { depth: 32, parts: 1000 };

const UNDEFINED: Filter = { kind: 'undefined' };

/** By their tags. An approximate match counts as equality. */
const COMPARISONS = new Map<number, 'equal' | 'atLeast' | 'atMost'>([
  [0xa3, 'equal'],
  [0xa5, 'atLeast'],
  [0xa6, 'atMost'],
  [0xa8, 'equal'],
]);

/** Null stands for the attribute's own equality. Membership is effective in any case. */
const RULES = new Map<string, MatchingRule | null>([
  [IN_CHAIN, null],
  ['2.5.13.1', null],
  ['distinguishednamematch', null],
  ['2.5.13.2', TEXT],
  ['caseignorematch', TEXT],
  ['2.5.13.5', EXACT_TEXT],
  ['caseexactmatch', EXACT_TEXT],
]);

export function readFilter(source: BerReader): Filter {
  let parts = 0;
  const count = (more: number): void => {
    if ((parts += more) > FILTER_LIMITS.parts)
      throw new LdapError(
        'adminLimitExceeded',
        `A filter has at most ${FILTER_LIMITS.parts} parts.`,
      );
  };
  const read = (reader: BerReader, depth: number): Filter => {
    if (depth > FILTER_LIMITS.depth)
      throw new LdapError(
        'adminLimitExceeded',
        `A filter is nested at most ${FILTER_LIMITS.depth} deep.`,
      );
    count(1);
    const tag = reader.nextTag;
    if (tag === 0xa2) return { kind: 'not', filter: read(reader.enter(tag), depth + 1) };
    if (tag === 0xa0 || tag === 0xa1) {
      return {
        kind: tag === 0xa0 ? 'and' : 'or',
        filters: reader.enter(tag).list((inner) => read(inner, depth + 1)),
      };
    }
    const assertion = readAssertion(reader);
    if (assertion.kind === 'substrings') count(assertion.any.length);
    return assertion;
  };
  return read(source, 0);
}

function readAssertion(reader: BerReader): Filter {
  const tag = reader.nextTag ?? 0;
  if (tag === 0x87) return { kind: 'present', type: attributeType(reader.text(tag) ?? '') };
  if (tag === 0xa4) return readSubstrings(reader.enter(tag));
  if (tag === 0xa9) return readExtensible(reader.enter(tag));
  const kind = COMPARISONS.get(tag);
  if (!kind) throw new Malformed('has a filter of no known kind');
  const pair = reader.enter(tag);
  const [type, value] = [attributeType(pair.text() ?? ''), pair.text()];
  return value === undefined ? UNDEFINED : { kind, type, value };
}

function readSubstrings(reader: BerReader): Filter {
  const type = attributeType(reader.text() ?? '');
  const pieces = reader.enter();
  if (pieces.nextTag === undefined) throw new Malformed('has a substring filter with no substring');
  const initial = optionalText(pieces, 0x80);
  const any: (string | undefined)[] = [];
  while (pieces.nextTag === 0x81) any.push(pieces.text(0x81));
  const final = optionalText(pieces, 0x82);
  if (pieces.nextTag !== undefined) throw new Malformed('has substrings out of order');
  if (initial === undefined || final === undefined || !any.every((piece) => piece !== undefined))
    return UNDEFINED;
  return { kind: 'substrings', type, initial, any, final };
}

function readExtensible(reader: BerReader): Filter {
  const [ruleName, name, value] = [
    optionalText(reader, 0x81),
    optionalText(reader, 0x82),
    reader.text(0x83),
  ];
  const inDn = reader.nextTag === 0x84 && reader.boolean(0x84);
  const rule = ruleName ? RULES.get(ruleName.toLowerCase()) : null;
  const type = name ? attributeType(name) : undefined;
  if (value === undefined || rule === undefined || !(type || rule)) return UNDEFINED;
  if (type && !rule && !inDn) return { kind: 'equal', type, value };
  return { kind: 'extensible', type, rule: rule ?? undefined, value, inDn };
}

function optionalText(reader: BerReader, tag: number): string | undefined {
  return reader.nextTag === tag ? reader.text(tag) : '';
}
