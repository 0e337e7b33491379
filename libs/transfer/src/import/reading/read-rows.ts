import type { Source } from '../../source.js';
import { type Findings, ImportRefused } from '../import-report.js';
import type { RawRow } from './columns.js';
import { type Encoding, textOf } from './decoding.js';

const HEAD_CHARACTERS = 64 * 1024;
const JSON_AT_START = /^\s*(?:\[\s*(?:[[\]{"\d]|$)|\{\s*["}])/;
const JSON_FURTHER_DOWN = /\n\[\s*\{\s*"/;

/** Tells the three formats apart by how the file begins, never by what a later line holds. */
export async function* readRows(
  source: Source,
  encoding: Encoding,
  findings: Findings,
): AsyncGenerator<RawRow> {
  let head = '';
  for await (const text of textOf(source, encoding)) {
    if ((head += text).length >= HEAD_CHARACTERS) break;
  }
  if (head.trim() === '') throw ImportRefused.ofFile('is empty');
  if (encoding === 'windows-1252') {
    findings.warn(
      'The file is not UTF-8, so it was read as Windows-1252. Check the names with accents.',
    );
  }
  // Loaded here, so that a server that imports nothing holds no parser.
  const { findHeader } = await import('./csv-header.js');
  const { csvRows } = await import('./csv.js');
  const { htpasswdRows, startsWithEntry, startsWithHash } = await import('./htpasswd.js');
  const { jsonRows } = await import('./json.js');
  const text = textOf(source, encoding);
  if (JSON_AT_START.test(head)) return yield* jsonRows(text, findings);
  if (startsWithHash(head)) return yield* htpasswdRows(text, findings);
  const array = JSON_FURTHER_DOWN.exec(head);
  const header = findHeader(head.slice(0, array?.index));
  if (header) return yield* csvRows(text, header, findings);
  if (array) throw ImportRefused.ofFile('has text above its JSON array; remove it');
  if (startsWithEntry(head)) return yield* htpasswdRows(text, findings);
  throw ImportRefused.ofFile(
    'is not htpasswd or a JSON array, and has no header row with a username or email column',
  );
}
