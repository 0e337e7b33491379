import { buffer } from 'node:stream/consumers';
import { SaxesParser, type SaxesTagPlain } from 'saxes';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import type { Source } from '../../source.js';
import { ImportRefused } from '../import-report.js';

const MAX_BYTES = 50 * 1024 * 1024;
const MAX_UNPACKED_BYTES = 128 * 1024 * 1024;
const MAX_STRINGS = 2_000_000;
const MAX_DEPTH = 50;
const MAX_PARTS = 1000;
const MAX_COLUMNS = 1000;
const MAX_SHEETS = 20;

export interface Sheet {
  name: string;
  /** As CSV, so that it is read as any other table is. */
  open: () => AsyncIterable<string>;
}

/** An element as it closes. `text` is that of the `t` and `v` elements within it. */
interface Element {
  name: string;
  attributes: Record<string, string>;
  text: string;
}

/** The visible sheets, in the order of their tabs. */
export async function openWorkbook(source: Source): Promise<Sheet[]> {
  if (source.size > MAX_BYTES) throw ImportRefused.ofFile({ code: 'workbook-too-large' });
  const zip = await fromBufferPromise(await buffer(source.open())).catch(refuse);
  const parts = new Map<string, Entry>();
  try {
    if (zip.entryCount <= MAX_PARTS)
      for await (const entry of zip.eachEntry()) parts.set(entry.fileName, entry);
  } catch (error) {
    refuse(error);
  }
  const read = (name: string): AsyncIterable<Element> => elementsOf(zip, parts.get(name));
  const names = new Map<string | undefined, string>();
  for await (const { name, attributes } of read('xl/workbook.xml')) {
    if (name === 'sheet' && !/hidden/i.test(attributes.state ?? '') && names.size < MAX_SHEETS)
      names.set(attributes['r:id'], attributes.name ?? '');
  }
  if (names.size === 0) refuse();
  const paths = new Map<string | undefined, string>();
  for await (const { attributes } of read('xl/_rels/workbook.xml.rels')) {
    const { Id: id, Target: target = '' } = attributes;
    if (names.has(id)) paths.set(id, target.startsWith('/') ? target.slice(1) : `xl/${target}`);
  }
  const strings: string[] = [];
  for await (const { name, text } of read('xl/sharedStrings.xml')) {
    if (name === 'si' && strings.push(text) > MAX_STRINGS) throw tooLarge();
  }
  return [...names].map(([id, name]) => ({
    name,
    open: () => toCsv(read(paths.get(id) ?? refuse()), strings),
  }));
}

async function* toCsv(elements: AsyncIterable<Element>, strings: string[]): AsyncGenerator<string> {
  let cells: string[] = [];
  let row = 0;
  let size = 0;
  for await (const {
    name,
    attributes: { r = '', t: type },
    text,
  } of elements) {
    if (name === 'c') {
      const column = r
        ? Array.from(r.replace(/\d/g, '')).reduce(
            (n, letter) => n * 26 + parseInt(letter, 36) - 9,
            0,
          ) - 1
        : cells.length;
      const value = type === 's' ? (strings[Number(text)] ?? '') : text;
      // One shared string can stand in any number of cells.
      if ((size += value.length + 1) > MAX_UNPACKED_BYTES) throw tooLarge();
      if (value && column < MAX_COLUMNS)
        cells[column] = `"${value.replaceAll('"', '""').replace(/\r\n?/g, '\n')}"`;
      else if (!r) cells.push('');
    } else if (name === 'row') {
      const gap = Math.min(Math.max(Number(r) - row - 1, 0) || 0, MAX_COLUMNS);
      row = Number(r) || row + 1;
      if ((size += gap + cells.length) > MAX_UNPACKED_BYTES) throw tooLarge();
      yield `${'\n'.repeat(gap)}${cells.join(',')}\n`;
      cells = [];
    }
  }
}

/** The zip library fails a part that unpacks to more than it declares. */
async function* elementsOf(zip: ZipFile, part: Entry | undefined): AsyncGenerator<Element> {
  if (!part) return;
  if (part.uncompressedSize > MAX_UNPACKED_BYTES) throw tooLarge();
  const parser = new SaxesParser();
  const open: Element[] = [];
  const closed: Element[] = [];
  const addText = (text: string): void => {
    const inner = open.at(-1)?.name;
    const owner = open.findLast(({ name }) => name === 'c' || name === 'si' || name === 'rPh');
    if (owner && (inner === 't' || inner === 'v')) owner.text += text;
  };
  parser.on('opentag', ({ name, attributes }: SaxesTagPlain) => {
    if (open.push({ name: name.replace(/^\w+:/, ''), attributes, text: '' }) > MAX_DEPTH) refuse();
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => closed.push(...open.splice(-1)));
  try {
    const decoder = new TextDecoder();
    for await (const chunk of await zip.openReadStreamPromise(part)) {
      parser.write(decoder.decode(chunk as Buffer, { stream: true }));
      yield* closed.splice(0);
    }
    parser.close();
  } catch (error) {
    refuse(error);
  }
}

function tooLarge(): Error {
  return ImportRefused.ofFile({ code: 'workbook-content-too-large' });
}

function refuse(cause?: unknown): never {
  throw cause instanceof ImportRefused
    ? cause
    : ImportRefused.ofFile({ code: 'unreadable-workbook' });
}
