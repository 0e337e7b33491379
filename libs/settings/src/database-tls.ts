import { readFileSync } from 'node:fs';

export interface DatabaseTls {
  /** How much of the server's certificate is checked. `identity` is its authority and its name. */
  readonly verify: 'nothing' | 'authority' | 'identity';
  /** Certificates in PEM, trusted in place of Node's own. */
  readonly authorities?: string;
}

/** The message completes a sentence that starts with the setting's name, and holds no secret. */
export class InvalidDatabaseUrl extends Error {}

type Mode = DatabaseTls['verify'] | 'off';

/** MySQL's words, and PostgreSQL's, which some hosting providers print for MySQL too. */
const MODES = new Map<string, Mode>([
  ['disabled', 'off'],
  ['disable', 'off'],
  ['required', 'nothing'],
  ['require', 'nothing'],
  ['verifyca', 'authority'],
  ['verifyidentity', 'identity'],
  ['verifyfull', 'identity'],
]);
const SSL_FLAGS = new Map<string, Mode>([
  ['true', 'identity'],
  ['false', 'off'],
]);

/** Refuses what it does not know, so that a slip of the pen cannot weaken the connection. */
export function parseTlsOptions(query: URLSearchParams): DatabaseTls | undefined {
  let mode: Mode | undefined;
  let authorities: string | undefined;
  for (const [key, value] of query) {
    const name = fold(key);
    if (name === 'sslca' && authorities === undefined) authorities = readAuthorities(value);
    else if (name === 'sslmode' && !mode) mode = parseMode(MODES, value);
    else if (name === 'ssl' && !mode) mode = parseMode(SSL_FLAGS, value);
    else throw new InvalidDatabaseUrl('takes only one ssl-mode or ssl, and one ssl-ca, as options');
  }
  if (authorities === undefined) {
    if (!mode || mode === 'off') return undefined;
    // Public authorities sign for anyone, so their signature means nothing without the name.
    return { verify: mode === 'authority' ? 'identity' : mode };
  }
  if (mode === 'off') throw new InvalidDatabaseUrl('cannot have ssl-ca while TLS is off');
  return { verify: mode === 'nothing' ? 'authority' : (mode ?? 'identity'), authorities };
}

function parseMode(modes: Map<string, Mode>, text: string): Mode {
  const mode = modes.get(fold(text));
  if (mode) return mode;
  throw new InvalidDatabaseUrl(
    'must have ssl=true, or an ssl-mode of DISABLED, REQUIRED, VERIFY_CA or VERIFY_IDENTITY',
  );
}

function readAuthorities(path: string): string {
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch {
    throw new InvalidDatabaseUrl(`has an ssl-ca that cannot be read: ${path}`);
  }
  if (text.includes('CERTIFICATE-----')) return text;
  throw new InvalidDatabaseUrl(`has an ssl-ca with no certificate in PEM: ${path}`);
}

function fold(word: string): string {
  return word.toLowerCase().replace(/[-_]/g, '');
}
