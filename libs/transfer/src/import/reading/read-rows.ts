import type { Source } from '../../source.js';
import { type Findings, ImportRefused } from '../import-report.js';
import type { ColumnMap } from './column-map.js';
import type { RawRow } from './columns.js';
import { type Encoding, textOf } from './decoding.js';
import { RowMaker } from './row-maker.js';

const HEAD_CHARACTERS = 64 * 1024;
const JSON_AT_START = /^\s*(?:\[\s*(?:[[\]{"\d]|$)|\{\s*["}])/;
const JSON_FURTHER_DOWN = /\n\[\s*\{\s*"/;
const LDIF_AT_START = /^(?:(?:#.*| .*|version: *1 *|)\n)*dn(?::: *\S| *: *[\w.-]+ *=)/i;
const YAML_AT_START = /^(?:(?: *#.*|--- *|%.*| *)\n)*users: *(?:#.*|\{\})?\n/;

type Text = () => AsyncIterable<string>;

/**
 * Tells the formats apart by how the file begins, never by what a later line holds. Each reader is
 * loaded here, so that a server holds no parser that it has not needed.
 */
export async function* readRows(
  source: Source,
  encoding: Encoding,
  findings: Findings,
  map?: ColumnMap,
): AsyncGenerator<RawRow> {
  const maker = new RowMaker(findings, map);
  const isWorkbook = encoding === 'xlsx';
  const open: Text = isWorkbook
    ? await (await import('./xlsx.js')).openWorkbook(source)
    : () => textOf(source, encoding);
  let head = '';
  for await (const text of open()) {
    if ((head += text).length >= HEAD_CHARACTERS) break;
  }
  if (head.trim() === '') throw ImportRefused.ofFile('is empty');
  const as = (format: string, rows: AsyncGenerator<RawRow>): AsyncGenerator<RawRow> => {
    findings.format = format;
    return rows;
  };

  if (JSON_AT_START.test(head))
    return yield* (await import('./json.js')).jsonRows(open, head, maker);
  if (LDIF_AT_START.test(head))
    return yield* as('LDIF', (await import('./ldif.js')).ldifRows(open, maker));
  if (YAML_AT_START.test(head))
    return yield* as(
      'YAML from Authelia',
      (await import('./authelia.js')).autheliaRows(open(), maker),
    );
  const { shadowRows, startsWithShadowEntry } = await import('./shadow.js');
  if (startsWithShadowEntry(head)) return yield* as('shadow', shadowRows(open(), findings));
  const { htpasswdRows, startsWithEntry, startsWithHash } = await import('./htpasswd.js');
  if (!isWorkbook && startsWithHash(head))
    return yield* as('htpasswd', htpasswdRows(open(), findings));
  const array = JSON_FURTHER_DOWN.exec(head);
  const header = (await import('./csv-header.js')).findHeader(
    head.slice(0, array?.index),
    maker.columnOf,
  );
  if (header)
    return yield* as(
      isWorkbook ? 'xlsx' : 'CSV',
      (await import('./csv.js')).csvRows(open(), header, maker),
    );
  if (array) throw ImportRefused.ofFile('has text above its JSON array; remove it');
  if (!isWorkbook && startsWithEntry(head))
    return yield* as('htpasswd', htpasswdRows(open(), findings));
  throw ImportRefused.ofFile(
    'is in no known format, and has no header row with a username or email column; name one with --map "Their column=username"',
  );
}
