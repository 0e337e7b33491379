// How databases and directories spell nothing, and a list, in a cell.
import { parse } from 'csv-parse/sync';
import { type Header, LENIENT } from './csv-header.js';
import { nameInDn } from './dn.js';

const isNull = (cell: string): boolean => cell === 'NULL' || cell === '\\N';

/** In quotes, either spelling is text. */
export function withoutNulls(
  { record, raw }: { record: string[]; raw: string },
  { delimiter, isSpaced }: Header,
): string[] {
  if (!record.some(isNull)) return record;
  const cast = (cell: string, { quoting }: { quoting: boolean }): string =>
    !quoting && isNull(cell) ? '' : cell;
  const [cells = record]: string[][] = parse(raw, {
    ...LENIENT,
    delimiter,
    ltrim: isSpaced,
    skip_empty_lines: true,
    cast,
  });
  return cells;
}

/** The entries of a Postgres or JSON array, or the names of groups' DNs. Any other cell stays as it is. */
export function readList(cell: string, mayHoldDns: boolean): string | string[] {
  if (mayHoldDns && /^CN=/i.test(cell))
    return cell.split(/[;|\n] ?(?=CN=)|(?<![,;|]) (?=CN=)/i).map(nameInDn);
  if (!/^\{.*\}$|^\[(?:\s*".*)?\]$/s.test(cell)) return cell;
  const [entries = []]: string[][] = parse(cell.slice(1, -1), {
    escape: '\\',
    trim: true,
    relax_quotes: true,
    skip_records_with_error: true,
  });
  return entries.length > 0 || cell.length === 2
    ? entries.filter((entry) => entry !== '' && !isNull(entry))
    : cell;
}
