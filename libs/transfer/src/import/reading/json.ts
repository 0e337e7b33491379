import { JSONParser, TokenType } from '@streamparser/json';
import { type Findings, ImportRefused } from '../import-report.js';
import { columnOf, type RawRow, reportUnknownColumn } from './columns.js';

const MAX_TOKENS_IN_A_USER = 50_000;
/** Without a buffer the parser decodes a string in pieces, and drops a U+FEFF that starts one. */
const STRING_BYTES = 16 * 1024;

export async function* jsonRows(
  text: AsyncIterable<string>,
  findings: Findings,
): AsyncGenerator<RawRow> {
  const parser = new JSONParser({
    paths: ['$.*'],
    keepStack: false,
    stringBufferSize: STRING_BYTES,
  });
  const values: unknown[] = [];
  let row = 0;
  let tokens = 0;
  parser.onToken = ({ token }) => {
    if (++tokens > MAX_TOKENS_IN_A_USER)
      throw ImportRefused.ofFile('has a user that is far too large', row + 1);
    if (tokens === 1 && row + values.length === 0 && token !== TokenType.LEFT_BRACKET) {
      throw ImportRefused.ofFile('is JSON, but not an array of users');
    }
  };
  parser.onValue = ({ value }) => {
    values.push(value);
    tokens = 0;
  };
  const isParsed = (step: () => void): boolean => {
    try {
      step();
      return true;
    } catch (error) {
      if (error instanceof ImportRefused) throw error;
      return false;
    }
  };

  let isValid = true;
  for await (const chunk of text) {
    isValid = isParsed(() => parser.write(chunk));
    for (const value of values.splice(0)) yield* rowsOf(value, ++row, findings);
    if (!isValid) break;
  }
  if (!isValid || !parser.isEnded)
    findings.fault(row + 1, 'file', 'is not valid JSON from here on');
}

function rowsOf(value: unknown, row: number, findings: Findings): RawRow[] {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    findings.fault(row, 'row', 'must be an object');
    return [];
  }
  const cells: RawRow['cells'] = {};
  for (const [key, cell] of Object.entries(value)) {
    const column = columnOf(key);
    if (!column) reportUnknownColumn(key, row, findings);
    else if (column in cells) findings.fault(row, column, 'is given twice, under different names');
    else cells[column] = cell;
  }
  return [{ row, cells }];
}
