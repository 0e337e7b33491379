import { pipeline, Readable } from 'node:stream';
import type { Reason } from '@rolebook/directory';
import { CsvError, parse } from 'csv-parse';
import { unguardFormula, unguardMobile } from '../../cells.js';
import type { Findings } from '../import-report.js';
import type { RawRow } from './columns.js';
import { type Header, LENIENT } from './csv-header.js';
import { readList, withoutNulls } from './dump-cells.js';
import type { RowMaker } from './row-maker.js';
import { findVendor } from './vendors.js';

interface ParsedRow {
  record: string[];
  raw: string;
}

export async function* csvRows(
  text: AsyncIterable<string>,
  header: Header,
  maker: RowMaker,
): AsyncGenerator<RawRow> {
  const { findings } = maker;
  if (header.line > 1)
    findings.warn(`The header is on line ${header.line}. What stands above it was ignored.`);
  maker.vendor = findVendor(header.names);
  if (maker.vendor) findings.format += ` from ${maker.vendor.name}`;
  // So that a fault of the header is reported for its line, also if there is no row.
  maker.make(
    header.line,
    header.names.map((name) => [name, '']),
  );
  const examplePrefix = maker.vendor?.examplePrefix;
  const { delimiter, isSpaced } = header;
  const parser = parse({
    ...LENIENT,
    delimiter,
    ltrim: isSpaced,
    raw: true,
    max_record_size: 1024 * 1024,
  });
  // The parser reports a failure of either stream to the loop below.
  const records: AsyncIterable<ParsedRow> = pipeline(
    Readable.from(after(text, header.end), { highWaterMark: 1 }),
    parser,
    () => undefined,
  );
  let row = header.line + 1;
  try {
    for await (const parsed of records) {
      const { record } = parsed;
      const lines = record.reduce(
        (count, cell) => count + (cell.includes('\n') ? cell.split('\n').length - 1 : 0),
        1,
      );
      if (lines > 1) checkForSwallowedRows(parsed, row, header, findings);
      const isExample = examplePrefix !== undefined && record[0]?.startsWith(examplePrefix);
      if (isExample) findings.warn("The template's example was skipped.", row);
      else if (record.some((cell) => cell.trim()))
        yield rowOf(withoutNulls(parsed, header), row, header.names, maker);
      row += lines;
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The parser's own message quotes the cell, which may be a password.
    const at = header.line + Number(error.records) + 1;
    findings.fault(Math.max(row, at), 'file', { code: 'unclosed-quote' });
  }
}

/** A stray quote at the start of a cell takes in all lines up to the next quote. */
function checkForSwallowedRows(
  { record, raw }: ParsedRow,
  row: number,
  { delimiter, names }: Header,
  findings: Findings,
): void {
  const lines = raw.trimEnd().split('\n');
  const last = row + lines.length - 1;
  if (record.some((cell) => cell.includes('\n') && !isWellQuoted(cell, raw))) {
    findings.fault(row, 'row', { code: 'stray-quote', lastLine: last });
  } else if (looksLikeRows(record, delimiter, names.length)) {
    findings.warn('A quoted cell holds lines that look like rows. Check its quotes.', row);
  }
}

/** Whether a later line of a cell has the shape of a row, which may be a short one. */
function looksLikeRows(record: string[], delimiter: string, width: number): boolean {
  const laterLines = record.flatMap((cell) => cell.split('\n').slice(1));
  return laterLines.some((line) => width === 1 || line.includes(delimiter));
}

/** The lenient parser leaves the quotes on a cell that has anything after them, even a space. */
function isWellQuoted(cell: string, raw: string): boolean {
  return raw.includes(`"${cell.replaceAll('"', '""')}"`) || /^"[^"]*" +$/.test(cell);
}

async function* after(text: AsyncIterable<string>, offset: number): AsyncGenerator<string> {
  let left = offset;
  for await (const chunk of text) {
    if (left < chunk.length) yield chunk.slice(left);
    left = Math.max(0, left - chunk.length);
  }
}

function rowOf(record: string[], row: number, columns: string[], maker: RowMaker): RawRow {
  const { findings } = maker;
  const { cells } = maker.make(
    row,
    record.slice(0, columns.length).map((cell, n) => {
      const name = columns[n] ?? '';
      const meaning = maker.meaningOf(name);
      const isSecret = typeof meaning === 'object' && meaning.column.startsWith('password');
      return [name, isSecret ? cell : unguardFormula(cell.trim())];
    }),
  );
  if (typeof cells.roles === 'string')
    cells.roles = readList(cells.roles, maker.vendor?.hasGroupDns ?? false);
  if (typeof cells.mobile === 'string') cells.mobile = readMobile(cells.mobile, row, findings);
  if (record.length === 1 && columns.length > 1) {
    findings.warn('A line with a single cell was read as a user. Check that it is no footer.', row);
  }
  if (record.slice(columns.length).some((cell) => cell.trim())) {
    findings.fault(row, 'row', {
      code: 'too-many-cells',
      cells: record.length,
      columns: columns.length,
    });
  }
  return { row, cells };
}

function readMobile(cell: string, row: number, findings: Findings): string | undefined {
  const mobile = unguardMobile(cell);
  if (mobile === undefined) {
    const reason: Reason = { code: 'rounded-number', cell };
    findings.fault(row, 'mobile', reason);
  }
  return mobile;
}
