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
  if (encoding === 'xlsx') return yield* workbookRows(source, maker);
  const open = (): AsyncIterable<string> => textOf(source, encoding);
  const head = await headOf(open());
  if (head.trim() === '') throw ImportRefused.ofFile({ code: 'empty-file' });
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
  if (startsWithHash(head)) return yield* as('htpasswd', htpasswdRows(open(), findings));
  const array = JSON_FURTHER_DOWN.exec(head);
  const header = (await import('./csv-header.js')).findHeader(
    head.slice(0, array?.index),
    maker.columnOf,
  );
  if (header) return yield* as('CSV', (await import('./csv.js')).csvRows(open(), header, maker));
  if (array) throw ImportRefused.ofFile({ code: 'text-above-json' });
  if (startsWithEntry(head)) return yield* as('htpasswd', htpasswdRows(open(), findings));
  throw ImportRefused.ofFile({ code: 'unknown-format' });
}

/** Reads the first sheet that has a header, since a cover or a summary often comes before it. */
async function* workbookRows(source: Source, maker: RowMaker): AsyncGenerator<RawRow> {
  const sheets = await (await import('./xlsx.js')).openWorkbook(source);
  const { findHeader } = await import('./csv-header.js');
  for (const sheet of sheets) {
    const header = findHeader(await headOf(sheet.open()), maker.columnOf);
    if (!header) continue;
    maker.findings.format = 'xlsx';
    if (sheets.length > 1)
      maker.findings.warn(
        `The sheet "${sheet.name.slice(0, 60)}" was read. The other sheets were ignored.`,
      );
    return yield* (await import('./csv.js')).csvRows(sheet.open(), header, maker);
  }
  throw ImportRefused.ofFile({ code: 'workbook-without-header' });
}

async function headOf(text: AsyncIterable<string>): Promise<string> {
  let head = '';
  for await (const chunk of text) {
    if ((head += chunk).length >= HEAD_CHARACTERS) break;
  }
  return head;
}
