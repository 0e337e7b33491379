import { linesOf } from '../../source.js';
import { type Findings, ImportRefused } from '../import-report.js';

const ATTRIBUTE = /^([\w.-]+)(;[^:]*)?:([:<]?) *(.*)$/s;
const MAX_LINE_LENGTH = 16 * 1024 * 1024;

export interface LdifEntry {
  row: number;
  /** By their names in lower case. */
  attributes: Map<string, string[]>;
}

/** By RFC 2849. No kept library reads it as a stream. A value given by URL is never fetched. */
export async function* ldifEntries(
  text: AsyncIterable<string>,
  findings: Findings,
): AsyncGenerator<LdifEntry> {
  let entry: LdifEntry | undefined;
  for await (const [row, line] of unfolded(text)) {
    if (line.startsWith('#')) continue;
    if (line.trim() === '') {
      if (entry) yield entry;
      entry = undefined;
      continue;
    }
    const [, type, options, marker, value = ''] = ATTRIBUTE.exec(line) ?? [];
    const name = type?.toLowerCase();
    if (!name) findings.fault(row, 'row', { code: 'invalid-ldif-line' });
    else if (name === 'changetype' && value !== 'add')
      findings.fault(row, 'row', { code: 'ldif-change' });
    else if (marker === '<')
      findings.warn(`The attribute ${name} is given by a URL, and was ignored.`);
    else if (!options?.includes('lang-')) {
      entry ??= { row, attributes: new Map() };
      const values = entry.attributes.get(name) ?? [];
      entry.attributes.set(name, values);
      values.push(
        marker
          ? Buffer.from(value, 'base64').toString()
          : name === 'userpassword'
            ? value
            : value.trim(),
      );
    }
  }
  if (entry) yield entry;
}

/** A line that starts with a space continues the one before. */
async function* unfolded(text: AsyncIterable<string>): AsyncGenerator<[row: number, line: string]> {
  let held: [number, string] | undefined;
  let row = 0;
  for await (const line of linesOf(text)) {
    row++;
    if (held?.[1] && line.startsWith(' ')) {
      if ((held[1] += line.slice(1)).length > MAX_LINE_LENGTH)
        throw ImportRefused.ofFile({ code: 'ldif-value-too-large' }, held[0]);
      continue;
    }
    if (held) yield held;
    held = [row, line];
  }
  if (held) yield held;
}
