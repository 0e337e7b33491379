import type { Reason } from '@rolebook/directory';
import { bufferSource, encodingOf, ImportRefused, textOf } from '@rolebook/transfer';
import { ConfigRefused } from './config-refused.js';
import { MAX_BYTES, MAX_MEBIBYTES } from './limits.js';

const NOT_UNICODE: Reason = { code: 'config-not-unicode' };

/** Stops just past the limit, so a stream with no end is only too large. */
export async function bytesOf(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    if ((length += chunk.length) > MAX_BYTES) break;
  }
  return Buffer.concat(chunks);
}

/** Decodes as an import does, but guesses no code page: a misread name would be another role. */
export async function decode(file: string, bytes: Buffer): Promise<string> {
  if (bytes.length > MAX_BYTES)
    throw ConfigRefused.at(file, 1, { code: 'config-too-large', mebibytes: MAX_MEBIBYTES });
  const source = bufferSource(bytes);
  const encoding = await encodingOf(source).catch((error: unknown) => {
    if (!(error instanceof ImportRefused)) throw error;
    throw ConfigRefused.at(file, error.faults[0]?.row ?? 1, NOT_UNICODE);
  });
  const isUnicode = encoding.startsWith('utf-');
  let text = '';
  for await (const chunk of textOf(source, isUnicode ? encoding : 'utf-8')) text += chunk;
  if (isUnicode) return text;
  const [readable = ''] = text.split('\uFFFD', 1);
  throw ConfigRefused.at(file, readable.split('\n').length, NOT_UNICODE);
}
