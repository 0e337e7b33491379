import { createReadStream } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';

/** `share` runs from 0 to 1 within each step. */
export type Progress = (step: string, share: number) => void;

/** A file's bytes, which can be read more than once. */
export interface Source {
  readonly size: number;
  open(): AsyncIterable<Buffer>;
}

const CHUNK_BYTES = 16 * 1024;

export function fileSource(path: string, size: number): Source {
  return { size, open: () => createReadStream(path) };
}

/** Lets other requests in between its chunks. */
export function bufferSource(bytes: Buffer): Source {
  return {
    size: bytes.length,
    async *open() {
      for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
        yield bytes.subarray(start, start + CHUNK_BYTES);
        await nextTurn();
      }
    },
  };
}

/** Wraps a source so that it reports how much of it has been read, from 0 to 1. */
export function tracked(source: Source, onRead: (share: number) => void): Source {
  return {
    size: source.size,
    async *open() {
      let read = 0;
      for await (const chunk of source.open()) {
        onRead((read += chunk.length) / source.size);
        yield chunk;
      }
    },
  };
}

export async function* linesOf(text: AsyncIterable<string>): AsyncGenerator<string> {
  let rest = '';
  for await (const chunk of text) {
    const lines = chunk.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    yield* lines;
  }
  if (rest) yield rest;
}
