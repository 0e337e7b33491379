// Cells that become a user's attributes.
import { type Fault, faultsOf, type UserChanges, userFields } from '@rolebook/directory';
import { attributeColumn } from '../../cells.js';
import { type Entries, isAttribute, isBlank } from './columns.js';
import { isRecord, type JsonUser } from './json-vendor.js';

/** An empty cell removes its attribute. Those that the file has no column for stay. */
export function attributesIn(cells: Entries): {
  changes?: UserChanges['attributes'];
  faults: Fault[];
} {
  const pairs = cells
    .filter(([column]) => isAttribute(column))
    .map(([column, cell]) => [column.slice(column.indexOf('.') + 1), textOf(cell)]);
  if (pairs.length === 0) return { faults: [] };
  const values: unknown = Object.fromEntries(pairs);
  const { data: changes } = userFields.attributes.safeParse(values);
  if (changes) return { changes, faults: [] };
  const faults = faultsOf(userFields.attributes, values);
  return {
    faults: faults.map(({ field, reason }) => ({ field: attributeColumn(field), reason })),
  };
}

/** Turns `attributes`, as this API gives them, into columns. Any other shape stays an unknown column. */
export function withAttributeColumns(user: JsonUser): JsonUser {
  const { attributes, ...others } = user;
  if (!isRecord(attributes)) return user;
  const columns = Object.entries(attributes).map(
    ([name, value]) => [attributeColumn(name), value] as const,
  );
  return attributesIn(columns).faults.length > 0
    ? user
    : { ...others, ...Object.fromEntries(columns) };
}

function textOf(cell: unknown): unknown {
  if (isBlank(cell)) return null;
  return typeof cell === 'number' || typeof cell === 'boolean' ? String(cell) : cell;
}
