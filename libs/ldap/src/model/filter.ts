import type { AttributeType } from './attribute-types.js';
import type { MatchingRule } from './matching-rules.js';

/** A search filter (RFC 4511, section 4.5.1.7). */
export type Filter =
  | { kind: 'and' | 'or'; filters: Filter[] }
  | { kind: 'not'; filter: Filter }
  | Assertion
  /** A value that is no text, or a rule that is unknown. */
  | { kind: 'undefined' };

export type Assertion =
  | { kind: 'present'; type: AttributeType }
  | { kind: 'equal' | 'atLeast' | 'atMost'; type: AttributeType; value: string }
  | { kind: 'substrings'; type: AttributeType; initial: string; any: string[]; final: string }
  /** An extensible match with no type is tried on every text attribute. */
  | { kind: 'extensible'; type?: AttributeType; rule?: MatchingRule; value: string; inDn: boolean };

export function assertionsIn(filter: Filter): Assertion[] {
  if ('filters' in filter) return filter.filters.flatMap(assertionsIn);
  if (filter.kind === 'not') return assertionsIn(filter.filter);
  return filter.kind === 'undefined' ? [] : [filter];
}
