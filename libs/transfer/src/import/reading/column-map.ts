// What an operator says about a file's columns: a line "Their column=field" for each.
import { attributeColumn, readAttributeColumn } from '../../cells.js';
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
    const field = line.slice(at + 1);
    const target =
      readAttributeColumn(field) ?? MAP_TARGETS.find((name) => simplify(name) === simplify(field));
    if (at < 1 || !target) return undefined;
    map.set(simplify(line.slice(0, at)), target as Column | 'ignore');
  }
  return map;
}

/** The fields to offer for a column. "Cost center" may also become the attribute `costCenter`. */
export function mapTargetsFor(header: string, index: number): string[] {
  const words =
    header
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .match(/[a-z\d]+/gi) ?? [];
  const name = words
    .map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word))
    .map((word, n) =>
      word.replace(/^./, (first) => (n > 0 ? first.toUpperCase() : first.toLowerCase())),
    )
    .join('');
  const own =
    readAttributeColumn(header) ??
    readAttributeColumn(attributeColumn(name)) ??
    attributeColumn(`column${index + 1}`);
  return [...new Set([...MAP_TARGETS, own])];
}
