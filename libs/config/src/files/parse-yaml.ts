import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Reason } from '@rolebook/directory';
import {
  Composer,
  type CST,
  type Document,
  type ErrorCode,
  Lexer,
  LineCounter,
  Parser,
} from 'yaml';
import { promisesEnd } from './end-mark.js';
import { ConfigRefused } from './config-refused.js';
import { MAX_DEPTH, MAX_VALUES } from './limits.js';

export interface ParsedYaml {
  document: Document.Parsed;
  hasEndMark: boolean;
  lineAt(offset: number): number;
}

type Syntax = Extract<Reason, { code: 'config-syntax' }>['variant'];

/** The parser's own messages may quote a secret. */
const SYNTAX: Partial<Record<ErrorCode, Syntax>> = {
  TAB_AS_INDENT: 'tab',
  BAD_INDENT: 'indent',
  BLOCK_AS_IMPLICIT_KEY: 'key',
  MULTILINE_IMPLICIT_KEY: 'key',
  MISSING_CHAR: 'missing',
  BAD_DQ_ESCAPE: 'escape',
  BAD_SCALAR_START: 'start',
};

/** The parser keeps an object for every space and comma, so they are counted as it goes. */
const MAX_LEXEMES = MAX_VALUES * 8;
const LEXEMES_IN_A_TURN = 10_000;

/** JSON is YAML too. Every value is still text, and no alias is followed yet. */
export async function parseYaml(file: string, text: string): Promise<ParsedYaml> {
  const lines = new LineCounter();
  const lineAt = (offset: number): number => lines.linePos(Math.min(offset, text.length - 1)).line;
  const refuse = (offset: number, reason: Reason): ConfigRefused =>
    ConfigRefused.at(file, Math.max(lineAt(offset), 1), reason);

  const tokens = await tokensOf(text, lines, refuse);
  const hasEndMark = tokens.some(({ type }) => type === 'doc-end');
  if (!hasEndMark && promisesEnd(text)) throw refuse(text.length, { code: 'config-cut-off' });

  const [document, second] = firstDocuments(tokens);
  if (!document) throw refuse(0, { code: 'empty-file' });
  const faults = new Map<number, Reason>();
  for (const { code, pos } of document.errors) {
    const line = lineAt(pos[0]);
    if (!faults.has(line))
      faults.set(line, { code: 'config-syntax', variant: SYNTAX[code] ?? 'unnamed' });
  }
  if (second) faults.set(lineAt(second.range[0]), { code: 'several-documents' });
  if (faults.size === 0) return { document, hasEndMark, lineAt };
  throw new ConfigRefused(
    file,
    [...faults].map(([line, reason]) => ({ line, field: '', reason })),
  );
}

function firstDocuments(tokens: CST.Token[]): (Document.Parsed | undefined)[] {
  // The parser's own search for repeated keys takes quadratic time.
  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false });
  // A large file that is not YAML has an error on each line, and their stacks would take seconds.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    const [first, second] = composer.compose(tokens);
    return [first, second];
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

async function tokensOf(
  text: string,
  lines: LineCounter,
  refuse: (offset: number, reason: Reason) => Error,
): Promise<CST.Token[]> {
  const parser = new Parser(lines.addNewLine);
  const tokens: CST.Token[] = [];
  let count = 0;
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) tokens.push(token);
    // Its stack also holds the document and the value at hand.
    if (parser.stack.length > MAX_DEPTH + 2)
      throw refuse(parser.offset, { code: 'config-too-deep', max: MAX_DEPTH });
    if (++count > MAX_LEXEMES)
      throw refuse(parser.offset, { code: 'config-too-many-values', max: MAX_VALUES });
    if (count % LEXEMES_IN_A_TURN === 0) await nextTurn();
  }
  return [...tokens, ...parser.end()];
}
