import { type AttributeType, attributeType, standsFor } from './attribute-types.js';
import { parseDn } from './dn.js';
import type { Attribute, Entry } from './entry.js';
import type { Assertion, Filter } from './filter.js';
import { type MatchingRule, TEXT } from './matching-rules.js';

/** LDAP's three values: an entry is returned only for true, and NOT leaves undefined as it is. */
export type Matcher = (entry: Entry) => boolean | undefined;

type ValueTest = (value: string) => boolean;

const UNDEFINED: Matcher = () => undefined;

export function matcherOf(filter: Filter): Matcher {
  switch (filter.kind) {
    case 'and':
    case 'or':
      return combined(filter.filters.map(matcherOf), filter.kind === 'or');
    case 'not': {
      const inner = matcherOf(filter.filter);
      return (entry) => {
        const result = inner(entry);
        return result === undefined ? undefined : !result;
      };
    }
    case 'undefined':
      return UNDEFINED;
    case 'extensible':
      return extensible(filter);
    default:
      return anyValue(filter.type, valueTestOf(filter));
  }
}

/** The first `decisive` result settles it. */
function combined(matchers: Matcher[], decisive: boolean): Matcher {
  return (entry) => {
    let result: boolean | undefined = !decisive;
    for (const matcher of matchers) {
      const next = matcher(entry);
      if (next === decisive) return decisive;
      if (next === undefined) result = undefined;
    }
    return result;
  };
}

/** An attribute outside the schema is unknown for the entries that lack it. */
function anyValue(asked: AttributeType, test: ValueTest | undefined): Matcher {
  if (!test) return UNDEFINED;
  return ({ attributes }) => {
    let result = asked.oid ? false : undefined;
    for (const [type, values] of attributes) {
      if (standsFor(asked, type) && (result = values.some(test))) return true;
    }
    return result;
  };
}

function valueTestOf(assertion: Exclude<Assertion, { kind: 'extensible' }>): ValueTest | undefined {
  const { rule } = assertion.type;
  if (assertion.kind === 'present') return () => true;
  if (assertion.kind === 'substrings') return substringsTest(rule, assertion);
  if (assertion.kind === 'equal') return equalityTest(rule, assertion.value);
  const bound = rule.isOrdered ? rule.keyOf(assertion.value) : undefined;
  if (bound === undefined) return undefined;
  return assertion.kind === 'atLeast'
    ? (value) => (rule.keyOf(value) ?? '') >= bound
    : (value) => (rule.keyOf(value) ?? '') <= bound;
}

function equalityTest(rule: MatchingRule, asserted: string): ValueTest | undefined {
  const key = rule.keyOf(asserted);
  return key === undefined ? undefined : (value) => rule.keyOf(value) === key;
}

function substringsTest(
  { keyOf, pieceKeyOf }: MatchingRule,
  pieces: Assertion & { kind: 'substrings' },
): ValueTest | undefined {
  if (!pieceKeyOf) return undefined;
  const initial = pieceKeyOf(pieces.initial).trimStart();
  const final = pieceKeyOf(pieces.final).trimEnd();
  const any = pieces.any.map(pieceKeyOf);
  return (value) => {
    const key = keyOf(value) ?? '';
    if (!key.startsWith(initial)) return false;
    let offset = initial.length;
    for (const piece of any) {
      const found = key.indexOf(piece, offset);
      if (found < 0) return false;
      offset = found + piece.length;
    }
    return key.endsWith(final) && offset <= key.length - final.length;
  };
}

function extensible({
  type: asked,
  rule,
  value,
  inDn,
}: Assertion & { kind: 'extensible' }): Matcher {
  const test = equalityTest(rule ?? asked?.rule ?? TEXT, value);
  if (!test || (rule && asked && asked.rule !== TEXT)) return UNDEFINED;
  const inAttributes: Matcher = asked
    ? anyValue(asked, test)
    : ({ attributes }) =>
        attributes.some(([type, values]) => type.rule === TEXT && values.some(test));
  if (!inDn) return inAttributes;
  return ({ dn, attributes }) => {
    const inName = (parseDn(dn) ?? []).map(([type, text]): Attribute => [
      attributeType(type),
      [text],
    ]);
    return inAttributes({ dn, attributes: [...attributes, ...inName] });
  };
}
