import { JSONParser, TokenType } from '@streamparser/json';
import { type Findings, ImportRefused } from '../import-report.js';

const MAX_TOKENS_IN_A_USER = 50_000;
const MAX_DEPTH = 100;
/** Without a buffer the parser decodes a string in pieces, and drops a U+FEFF that starts one. */
const STRING_BYTES = 16 * 1024;

/** Where a file has its users: in an array, in an array under "users", or one on each line. */
export type JsonShape = 'array' | 'users' | 'lines';
const PATHS = { array: '$.*', users: '$.users.*', lines: '$' };

export async function* jsonValues(
  text: AsyncIterable<string>,
  shape: JsonShape,
  findings: Findings,
): AsyncGenerator {
  const parser = new JSONParser({
    paths: [PATHS[shape]],
    keepStack: false,
    stringBufferSize: STRING_BYTES,
    separator: shape === 'lines' ? '' : undefined,
  });
  const values: unknown[] = [];
  let count = 0;
  let tokens = 0;
  let depth = 0;
  let section: unknown;
  parser.onToken = ({ token, value }) => {
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) depth++;
    if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) depth--;
    if (depth === 1 && token === TokenType.STRING) section = value;
    // A realm's other sections may be large, and are not kept.
    if (shape !== 'users' || section === 'users') tokens++;
    if (tokens > MAX_TOKENS_IN_A_USER || depth > MAX_DEPTH)
      throw ImportRefused.ofFile({ code: 'user-too-large' }, count + 1);
  };
  parser.onValue = ({ value }) => {
    values.push(value);
    count++;
    tokens = 0;
  };
  const isParsed = (chunk: string): boolean => {
    try {
      parser.write(chunk);
      return true;
    } catch (error) {
      if (error instanceof ImportRefused) throw error;
      return false;
    }
  };

  let isValid = true;
  for await (const chunk of text) {
    isValid = isParsed(chunk);
    yield* values.splice(0);
    if (!isValid) break;
  }
  if (!isValid || depth > 0) findings.fault(count + 1, 'file', { code: 'invalid-json-file' });
  else if (shape === 'users' && count === 0)
    throw ImportRefused.ofFile({ code: 'json-without-users' });
}
