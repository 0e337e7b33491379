import { type Reason, Refusal } from '@rolebook/directory';
import { linesOf, type Source } from '../../source.js';
import { ImportRefused } from '../import-report.js';

/** A name that iconv-lite knows, or `xlsx` for a workbook. */
export type Encoding = string;

const BYTE_ORDER_MARKS: [hex: string, Encoding][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];
const UNREADABLE = '\uFFFD';
const NOT_TEXT: [hex: string, problem: Reason][] = [
  ['d0cf11e0', { code: 'old-workbook' }],
  ['1f8b', { code: 'compressed-file' }],
];

export async function encodingOf(source: Source, named?: string): Promise<Encoding> {
  let start: Buffer = Buffer.alloc(0);
  for await (start of source.open()) break;
  const hex = start.subarray(0, 4).toString('hex');
  if (hex === '504b0304') return 'xlsx';
  const problem = NOT_TEXT.find(([magic]) => hex.startsWith(magic))?.[1];
  if (problem) throw ImportRefused.ofFile(problem);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => hex.startsWith(mark))?.[1];
  if (named && !marked) {
    const { default: iconv } = await import('iconv-lite');
    if (!iconv.encodingExists(named) || /^(?:hex|base64)$/i.test(named))
      throw Refusal.invalid('encoding', { code: 'unknown-encoding' });
    await requireReadable(source, named);
    return named;
  }
  if (marked && marked !== 'utf-8') return marked;
  if (/^..00..00/.test(hex)) return 'utf-16le';
  if (/^00..00../.test(hex)) return 'utf-16be';
  if (await isUtf8(source)) return 'utf-8';
  const encoding = marked ?? ((await isMostlyUtf8(source)) ? 'utf-8' : 'windows-1252');
  await requireReadable(source, encoding);
  return encoding;
}

async function isUtf8(source: Source): Promise<boolean> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    for await (const chunk of source.open()) decoder.decode(chunk, { stream: true });
    decoder.decode();
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_ENCODING_INVALID_ENCODED_DATA') return false;
    throw error;
  }
}

/** Text in a code page forms valid UTF-8 only by rare chance. */
async function isMostlyUtf8(source: Source): Promise<boolean> {
  let stray = 0;
  let wellFormed = 0;
  for await (const text of textOf(source, 'utf-8')) {
    for (const character of text.match(/[\u0080-\uffff]/g) ?? []) {
      if (character === UNREADABLE) stray++;
      else wellFormed++;
    }
  }
  return wellFormed * 20 >= stray;
}

async function requireReadable(source: Source, encoding: Encoding): Promise<void> {
  let row = 0;
  for await (const line of linesOf(textOf(source, encoding))) {
    row++;
    if (!line.includes(UNREADABLE)) continue;
    throw ImportRefused.ofFile({ code: 'wrong-encoding', encoding }, row);
  }
}

/** The file's text, with no byte order mark, and with every kind of line end as `\n`. */
export async function* textOf(source: Source, encoding: Encoding): AsyncGenerator<string> {
  const { default: iconv } = await import('iconv-lite');
  const decoder = iconv.getDecoder(encoding);
  let held = '';
  for await (const chunk of source.open()) {
    const text = held + decoder.write(chunk);
    // The next chunk may have the rest of this line end.
    held = /\r{1,2}$/.exec(text.slice(-2))?.[0] ?? '';
    yield cleaned(text.slice(0, text.length - held.length));
  }
  yield cleaned(held + (decoder.end() ?? ''));
}

function cleaned(text: string): string {
  // Ctrl-Z is how DOS programs end a file.
  return text.replace(/\r\r\n|\r\n?/g, '\n').replace('\n\x1a', '\n');
}
