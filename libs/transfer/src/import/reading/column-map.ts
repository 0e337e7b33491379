// What an operator says about a file's columns: a line "Their column=field" for each.
import { type Column, COLUMN_NAMES, simplify } from './columns.js';

export const MAP_TARGETS = [
  ...Object.keys(COLUMN_NAMES).filter(
    (column) => !['accountControl', 'accountExpires', 'hashFunction'].includes(column),
  ),
  'ignore',
];

export type ColumnMap = ReadonlyMap<string, Column | 'ignore'>;

/** By the simplified header. Undefined if a line is faulty. */
export function parseColumnMap(text: string): ColumnMap | undefined {
  const map = new Map<string, Column | 'ignore'>();
  for (const line of text.split('\n').filter((entry) => entry.trim())) {
    const at = line.lastIndexOf('=');
    const target = MAP_TARGETS.find((name) => simplify(name) === simplify(line.slice(at + 1)));
    if (at < 1 || !target) return undefined;
    map.set(simplify(line.slice(0, at)), target as Column | 'ignore');
  }
  return map;
}
