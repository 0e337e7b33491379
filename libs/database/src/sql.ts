/** A piece of SQL and the values for its placeholders. */
export type Condition = readonly [sql: string, ...values: unknown[]];

/** A whole statement and its values. */
export type Statement = Condition;

export function where(conditions: readonly Condition[]): Condition {
  if (conditions.length === 0) return [''];
  const [sql, ...values] = joined(conditions, 'AND');
  return [`WHERE ${sql}`, ...values];
}

export function joined(conditions: readonly Condition[], operator: 'AND' | 'OR'): Condition {
  const sql = conditions.map(([text]) => `(${text})`).join(` ${operator} `);
  return [sql, ...conditions.flatMap(([, ...values]) => values)];
}

/** A table under an alias, for a query that the database would otherwise plan badly. */
export function throughIndex(
  dialect: 'sqlite' | 'mysql',
  table: string,
  alias: string,
  index: string,
): string {
  const name = `${table}_${index}`;
  return `${table} ${alias} ${dialect === 'mysql' ? `FORCE INDEX (${name})` : `INDEXED BY ${name}`}`;
}

export function unionOf(
  selects: readonly Condition[],
  operator: 'UNION' | 'UNION ALL' = 'UNION',
): Condition {
  const sql = selects
    .map(([select], n) => `SELECT * FROM (${select}) AS part${n}`)
    .join(` ${operator} `);
  return [sql, ...selects.flatMap(([, ...values]) => values)];
}

/** Asks for each value once, but repeats the last up to a round count, so that few statements need to be prepared. */
export function isIn(column: string, values: readonly unknown[]): Condition {
  if (values.length === 0) return ['1 = 0'];
  const padded = [...new Set(values)];
  const count = 2 ** Math.ceil(Math.log2(padded.length));
  while (padded.length < count) padded.push(padded.at(-1));
  return [`${column} IN (?${',?'.repeat(count - 1)})`, ...padded];
}
