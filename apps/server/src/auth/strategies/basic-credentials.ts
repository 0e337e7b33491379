import { isUtf8 } from 'node:buffer';

const BASIC = /^basic +([A-Za-z0-9+/]+={0,2})$/i;

/** By RFC 7617: split at the first colon. UTF-8, else Latin-1, which older clients send. */
export function parseBasic(
  header: string | undefined,
): [username: string, secret: string] | undefined {
  const encoded = BASIC.exec(header ?? '')?.[1];
  if (!encoded) return undefined;
  const bytes = Buffer.from(encoded, 'base64');
  const text = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  const colon = text.indexOf(':');
  return colon < 1 ? undefined : [text.slice(0, colon), text.slice(colon + 1)];
}
