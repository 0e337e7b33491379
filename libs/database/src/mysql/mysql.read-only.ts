export type Row = Record<string, unknown>;

const COLUMN = 'server_read_only';
export const SELECT_READ_ONLY = `SELECT @@read_only AS ${COLUMN}`;

const PLAIN_SELECT = /^\s*SELECT\s+(?!\s|\*|ALL\b|DISTINCT|HIGH_PRIORITY|STRAIGHT_JOIN|SQL_|\/\*)/i;
const COUNTS_COLUMNS = /\b(UNION|INTERSECT|EXCEPT)\b|\bBY\s+\d|\bBY\b[^]*,\s*\d/i;

/** The statement with one more column, unless that could change its meaning. */
export function withReadOnlyColumn(sql: string): string | undefined {
  if (!PLAIN_SELECT.test(sql) || COUNTS_COLUMNS.test(sql)) return undefined;
  return sql.replace(PLAIN_SELECT, `${SELECT_READ_ONLY}, `);
}

export function withoutReadOnlyColumn(row: Row): Row {
  const { [COLUMN]: _readOnly, ...rest } = row;
  return rest;
}

/** The variable is a number or, in later versions of MariaDB, a word. */
export function saysWritable([row]: readonly Row[]): boolean {
  return row?.[COLUMN] === 0 || row?.[COLUMN] === 'OFF';
}
