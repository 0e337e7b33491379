import { Busboy } from '@fastify/busboy';
import { BadRequestException, PayloadTooLargeException } from '@nestjs/common';
import { USE_THE_COMMAND } from '../http/problem.js';
import { type BodyLimits, readBytes } from '../http/read-bytes.js';
import type { Request } from '../http/request.js';

export interface Upload {
  file?: Buffer;
  filename?: string;
  fields: Record<string, string>;
}

export const HTTP_LIMITS = { rows: 200_000, plainPasswords: 1000 };
export const MAX_FILE_BYTES = 50 * 1024 * 1024;

const MULTIPART_OVERHEAD = 16 * 1024;
const FILE_LIMITS: BodyLimits = {
  bytes: MAX_FILE_BYTES,
  milliseconds: 240_000,
  tooLarge: `The file is larger than 50 MiB. ${USE_THE_COMMAND}`,
};

/** The file is the body itself, whatever its type claims, or the one file of a multipart form. */
export async function readUpload({ raw, headers }: Request): Promise<Upload> {
  const type = headers['content-type'] ?? '';
  const isMultipart = /^multipart\/form-data\s*;.*boundary=/i.test(type);
  const limits = { ...FILE_LIMITS, bytes: MAX_FILE_BYTES + (isMultipart ? MULTIPART_OVERHEAD : 0) };
  const body = await readBytes(raw, limits, headers['content-length']);
  if (!isMultipart) return { file: body, fields: {} };
  const upload = await parseMultipart(body, type).catch(() => {
    throw new BadRequestException('The body must be a multipart form with one file.');
  });
  if ((upload.file?.length ?? 0) > MAX_FILE_BYTES)
    throw new PayloadTooLargeException(FILE_LIMITS.tooLarge);
  return upload;
}

function parseMultipart(body: Buffer, type: string): Promise<Upload> {
  return new Promise((resolve, reject) => {
    const fields = new Map<string, string>();
    const chunks: Buffer[] = [];
    let filename: string | undefined;
    new Busboy({
      headers: { 'content-type': type },
      limits: { files: 1, fields: 10 },
      isPartAFile: (name, _type, partFilename) => name === 'file' || partFilename !== undefined,
    })
      .on('field', (name, value) => fields.set(name, value))
      .on('file', (_name, stream, given) => {
        filename = given;
        stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
      })
      .on('filesLimit', reject)
      .on('error', reject)
      .on('finish', () => {
        const file = filename || chunks.length > 0 ? Buffer.concat(chunks) : undefined;
        resolve({ file, filename, fields: Object.fromEntries(fields) });
      })
      .end(body);
  });
}
