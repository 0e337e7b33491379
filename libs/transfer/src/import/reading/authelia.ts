import { parseDocument, visit } from 'yaml';
import { ImportRefused } from '../import-report.js';
import type { RawRow } from './columns.js';
import { isRecord, type JsonUser } from './json-vendor.js';
import type { RowMaker } from './row-maker.js';

/** YAML is read whole, and its parser takes a hundred times the file's size. */
const MAX_CHARACTERS = 2_000_000;
const MAX_ALIASES = 100;

export async function* autheliaRows(
  text: AsyncIterable<string>,
  maker: RowMaker,
): AsyncGenerator<RawRow> {
  let whole = '';
  for await (const chunk of text) {
    if ((whole += chunk).length > MAX_CHARACTERS)
      throw ImportRefused.ofFile({ code: 'yaml-too-large' });
  }
  maker.vendor = {
    name: 'Authelia',
    marks: [],
    columns: { password: 'passwordHash' },
  };
  let row = 0;
  for (const [username, user] of Object.entries(readUsers(whole))) {
    if (isRecord(user)) yield maker.make(++row, Object.entries({ ...user, username }));
    else maker.findings.fault(++row, 'row', { code: 'row-without-fields' });
  }
}

function readUsers(text: string): JsonUser {
  let file: unknown;
  try {
    // With this schema every value is text, so the user 007 keeps their zeros.
    const document = parseDocument(text, {
      schema: 'failsafe',
      customTags: ['null'],
      merge: true,
      uniqueKeys: false,
      logLevel: 'error',
      prettyErrors: false,
    });
    // The parser's own search for repeated keys takes quadratic time.
    visit(document, {
      Map(_key, { items }) {
        if (new Set(items.map(({ key }) => String(key))).size < items.length)
          throw new Error('A key is repeated.');
      },
    });
    if (document.errors[0]) throw document.errors[0];
    file = document.toJS({ maxAliasCount: MAX_ALIASES });
  } catch {
    // The parser's own message may quote a hash.
    throw ImportRefused.ofFile({ code: 'invalid-yaml', max: MAX_ALIASES });
  }
  if (isRecord(file) && isRecord(file.users)) return file.users;
  throw ImportRefused.ofFile({ code: 'yaml-without-users' });
}
