import { readImportedHash } from '@rolebook/passwords';
import { linesOf } from '../../source.js';
import type { Findings } from '../import-report.js';
import type { RawRow } from './columns.js';
import { DELIMITERS } from './csv-header.js';

const ENTRY = /^([^:]+):(\{noop\}.*|[^:]*)/;

export function isEntry(line: string): boolean {
  return line.trim() !== '' && !line.trimStart().startsWith('#');
}

/** No title or header has a hash after its colon, so this settles the format. */
export function startsWithHash(head: string): boolean {
  const lines = head.split('\n');
  const [, name = '', hash = ''] = ENTRY.exec(lines.find(isEntry) ?? '') ?? [];
  // What was passed over as a comment may be a header that begins with "#", and this its row.
  const mayBeRow =
    !isEntry(lines[0] ?? '') && DELIMITERS.some((delimiter) => name.includes(delimiter));
  const found = readImportedHash(hash);
  return !mayBeRow && (found.kind !== 'unknown' || found.looksLikeHash);
}

/** A title such as "Staff:2026" passes too. */
export function startsWithEntry(head: string): boolean {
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
    else findings.fault(row, 'row', { code: 'invalid-htpasswd-line' });
  }
}
