import { guardFormula } from '../cells.js';

/** Without this mark, Excel reads UTF-8 as the machine's own code page. */
export const BYTE_ORDER_MARK = '\uFEFF';

/** No cell is a formula to a spreadsheet. */
export async function toCsv(rows: (string | null)[][]): Promise<string> {
  const { stringify } = await import('csv-stringify/sync');
  return stringify(
    rows.map((cells) => cells.map((cell) => guardFormula(cell ?? ''))),
    { record_delimiter: 'windows', quoted_match: /[;\t]|^NULL$|^\\N$/ },
  );
}
