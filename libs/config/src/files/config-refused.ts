import { explain, type Fault, type Reason, Refusal } from '@rolebook/directory';
import { MAX_FAULTS } from './limits.js';

export interface LineFault extends Fault {
  line: number;
}

/** The faults of one file, in the order of their lines. */
export class ConfigRefused extends Refusal {
  /** For people: a line for each fault, such as `access.yaml:12: roles[3].name is required`. */
  readonly lines: string[];
  readonly summary: string;

  /** It keeps the kind and the code of the refusal that `found` the faults. */
  constructor(file: string, all: readonly LineFault[], found?: Refusal) {
    const distinct = new Map(all.map((fault) => [`${fault.line} ${sentenceOf(fault)}`, fault]));
    const faults = [...distinct.values()].toSorted((a, b) => a.line - b.line);
    const listed = faults.slice(0, MAX_FAULTS);
    const reason = found?.reason ?? { code: 'invalid-input', faults };
    super(found?.kind ?? 'invalid', 'faults' in reason ? { ...reason, faults } : reason, listed);
    this.lines = listed.map((fault) => `${file}:${fault.line}: ${sentenceOf(fault)}`);
    const count = faults.length === 1 ? '1 fault' : `${faults.length} faults`;
    const cut = listed.length < faults.length ? ` The first ${listed.length} are listed.` : '';
    this.summary = `${file} has ${count}, so nothing was changed.${cut}`;
  }

  /** For a fault that keeps the rest of the file from being read. */
  static at(file: string, line: number, reason: Reason): ConfigRefused {
    return new ConfigRefused(file, [{ line, field: '', reason }]);
  }
}

/** Most texts go on from the field's name, and some are sentences of their own. */
function sentenceOf({ field, reason }: Fault): string {
  const text = explain(reason);
  if (/^\p{Lu}/u.test(text)) return field ? `${field}: ${text}` : text;
  return `${field || 'the file'} ${text}`;
}

/** A secret can end up in a key, as in `{clientSecret:abc123}`, so only words are ever quoted. */
export function mayBeQuoted(key: string): boolean {
  return /^[$_]?[a-z][a-z_-]{0,27}$/i.test(key);
}
