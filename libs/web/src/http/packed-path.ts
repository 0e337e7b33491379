// A return address travels in the `next` parameter of one URL after another, and each escapes it
// again: `&` becomes `%26`, and then `%2526`. A long one is packed into letters that need no escape.
import { deflateRawSync, inflateRawSync } from 'node:zlib';

const MAX_PLAIN_LENGTH = 1000;
const MAX_UNPACKED_BYTES = 64 * 1024;
/** No path begins with it, and URLSearchParams leaves it alone. */
const MARK = '*';

export function packPath(path: string): string {
  if (encodeURIComponent(path).length <= MAX_PLAIN_LENGTH) return path;
  return MARK + deflateRawSync(path).toString('base64url');
}

/** The text of a parameter that may be packed. Whether it is a safe path is for the caller to check. */
export function unpackPath(parameter: unknown): string | undefined {
  if (typeof parameter !== 'string') return undefined;
  if (!parameter.startsWith(MARK)) return parameter;
  try {
    const packed = Buffer.from(parameter.slice(MARK.length), 'base64url');
    return inflateRawSync(packed, { maxOutputLength: MAX_UNPACKED_BYTES }).toString();
  } catch {
    return undefined;
  }
}
