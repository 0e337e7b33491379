// Finds the header by the layout of the first lines. What users have typed into cells must have no
// say in it, so a file whose layout leaves a doubt is refused.
import { parse } from 'csv-parse/sync';
import { ImportRefused } from '../import-report.js';
import type { Column } from './columns.js';

export interface Header {
  line: number;
  delimiter: string;
  /** A space follows the delimiter. Otherwise a space there may be part of a password. */
  isSpaced: boolean;
  names: string[];
  /** Where the line after the header begins. */
  end: number;
}

type Namer = (header: string) => Column | undefined;

export const DELIMITERS = [',', ';', '\t', '|'];
export const LENIENT = { relax_quotes: true, relax_column_count: true, record_delimiter: '\n' };
const HEADER_WITHIN_LINES = 30;
/** A line that holds one is a row. */
const ADDRESS = /^[^@\s]+@[^@\s]+$/;

/** The first line that names a username or email column, unless it is a title such as "Email". */
export function findHeader(head: string, columnOf: Namer): Header | undefined {
  const lines = head.split('\n', HEADER_WITHIN_LINES);
  const declared = /^"?sep=(.)/i.exec(lines[0] ?? '')?.[1];
  const delimiters = declared ? [declared] : DELIMITERS;
  const candidates = lines.flatMap(
    (_text, n) => readAsHeader(lines, n, delimiters, columnOf) ?? [],
  );
  const [first] = candidates;
  if (!first) return undefined;
  if (continuesTable(first, lines, delimiters, columnOf)) {
    throw ImportRefused.ofFile({ code: 'header-not-first' }, first.line);
  }
  if (countKnown(first.names, columnOf) > 1) return first;

  const rows = readRowsBelow(first, lines);
  const rival = candidates.find(
    ({ line, names }) =>
      rows.has(line) &&
      countKnown(names, columnOf) > 1 &&
      !names.some((name) => name.includes('@')),
  );
  return rival ? chooseByLayout(first, rival, rows, columnOf) : first;
}

/** With the delimiter that gives the most column names, if one of them is for the user. */
function readAsHeader(
  lines: string[],
  index: number,
  delimiters: string[],
  columnOf: Namer,
): Header | undefined {
  const text = lines[index] ?? '';
  const [best] = delimiters
    .map((delimiter) => ({ delimiter, names: splitLine(text, delimiter) }))
    .filter(({ names }) => !names.some((name) => ADDRESS.test(name.trim())))
    .filter(({ names }) =>
      names.map((name) => columnOf(name)).some((is) => is === 'username' || is === 'email'),
    )
    .toSorted((a, b) => countKnown(b.names, columnOf) - countKnown(a.names, columnOf));
  if (!best) return undefined;
  const isSpaced = text.replace(/"[^"]*"/g, '""').includes(`${best.delimiter} `);
  const end = lines.slice(0, index + 1).join('\n').length + 1;
  return { ...best, line: index + 1, isSpaced, end };
}

/** Whether the line is shaped like the one above it, as a row under an unknown header is. */
function continuesTable(
  header: Header,
  lines: string[],
  delimiters: string[],
  columnOf: Namer,
): boolean {
  const [above = '', text = ''] = [lines[header.line - 2], lines[header.line - 1]];
  return delimiters.some((delimiter) => {
    const isPlain = columnOf(header.names[0] ?? '') && countKnown(header.names, columnOf) > 1;
    if (delimiter === header.delimiter && isPlain) return false;
    const width = countFilled(splitLine(above, delimiter));
    return width > 1 && width === countFilled(splitLine(text, delimiter));
  });
}

/** By the line on which each begins, so that no line within a quoted cell passes for a row. */
function readRowsBelow(
  { line, delimiter, isSpaced }: Header,
  lines: string[],
): Map<number, string[]> {
  const records: string[][] = parse(lines.slice(line).join('\n'), {
    ...LENIENT,
    delimiter,
    ltrim: isSpaced,
    skip_records_with_error: true,
  });
  const rows = new Map<number, string[]>();
  let next = line + 1;
  for (const record of records) {
    rows.set(next, record);
    next += record.join('').split('\n').length;
  }
  return rows;
}

/** A cell can hold any words, but cannot widen its row or put an empty row above it. */
function chooseByLayout(
  first: Header,
  rival: Header,
  rows: Map<number, string[]>,
  columnOf: Namer,
): Header {
  const asRow = rows.get(rival.line) ?? [];
  const between = [...rows].filter(([line]) => line < rival.line).map(([, cells]) => cells);
  const isSetApart = between.slice(-1).some(isEmpty);
  if (countFilled(asRow) > countFilled(first.names)) {
    if (isSetApart || (between.length === 0 && columnOf(asRow[0] ?? ''))) return rival;
  } else if (asRow.length > 1) {
    if (!isSetApart) return first;
  } else if (isSetApart && between.every(isEmpty)) return rival;
  throw ImportRefused.ofFile(
    { code: 'ambiguous-header', line: first.line, otherLine: rival.line },
    rival.line,
  );
}

function splitLine(text: string, delimiter: string): string[] {
  try {
    return parse(text, { ...LENIENT, delimiter, ltrim: true })[0] ?? [];
  } catch {
    return [];
  }
}

function isEmpty(cells: string[]): boolean {
  return countFilled(cells) === 0;
}

function countKnown(names: string[], columnOf: Namer): number {
  return names.filter((name) => columnOf(name)).length;
}

/** Up to the last cell with text, since spreadsheets pad a title to the width of the sheet. */
function countFilled(cells: string[]): number {
  return cells.findLastIndex((cell) => cell.trim() !== '') + 1;
}
