import { linesOf } from '../../source.js';
import type { Findings } from '../import-report.js';
import type { RawRow } from './columns.js';

const ENTRY = /^([^:]+):(\{noop\}.*|[^:]*)/;

function isEntry(line: string): boolean {
  return line.trim() !== '' && !line.trimStart().startsWith('#');
}

export function isHtpasswd(head: string): boolean {
  return /^[^:]+:\S/.test(head.split('\n').find(isEntry) ?? '');
}

/** What follows a second colon is a comment. */
export async function* htpasswdRows(
  text: AsyncIterable<string>,
  findings: Findings,
): AsyncGenerator<RawRow> {
  let row = 0;
  for await (const line of linesOf(text)) {
    row++;
    if (!isEntry(line)) continue;
    const [, username, passwordHash] = ENTRY.exec(line) ?? [];
    if (passwordHash?.trim()) yield { row, cells: { username, passwordHash } };
    else findings.fault(row, 'row', 'must be a username, a colon and a hash');
  }
}
