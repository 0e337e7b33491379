import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { bufferSource, fileSource, type Source } from '@rolebook/transfer';

/** A pipe, or `-` for standard input, can be read only once, so it is held in memory. */
export async function openFile(path: string): Promise<Source> {
  if (path === '-') return bufferSource(await buffer(process.stdin));
  const stats = await stat(path).catch(() => undefined);
  if (!stats || stats.isDirectory()) throw new Error(`There is no file at ${path}.`);
  return stats.isFile()
    ? fileSource(path, stats.size)
    : bufferSource(await buffer(createReadStream(path)));
}
