import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';

export const CSV_RESPONSE = { 'text/csv': { schema: { type: 'string' } } };

/** Streams a file for a browser to save. Fastify would read all of it to answer a HEAD. */
export function csvDownload(
  reply: FastifyReply,
  name: string,
  chunks: AsyncIterable<string> | [],
): Readable {
  reply.type('text/csv; charset=utf-8');
  reply.headers({
    'content-disposition': `attachment; filename="${name}.csv"`,
    'cache-control': 'no-store',
  });
  return Readable.from(reply.request.method === 'HEAD' ? [] : chunks, { objectMode: false });
}
