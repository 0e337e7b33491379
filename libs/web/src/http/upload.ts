import { HttpStatus } from '@nestjs/common';
import { Refusal } from '@rolebook/directory';
import { HttpRefusal } from './http-refusal.js';
import { filledQuery } from './query.js';
import { type BodyLimits, readBytes } from './read-bytes.js';
import type { Request } from './request.js';

export interface Upload {
  file?: Buffer;
  filename?: string;
  /** The fields of both the query and the form. */
  fields: Record<string, string>;
}

type Form = Omit<Upload, 'fields'> & { fields: [name: string, value: string][] };

const MULTIPART_OVERHEAD = 64 * 1024;
/** An import has its options, and a menu for each column. */
const MAX_FIELDS = 210;

/** The file is the body itself, whatever its type claims, or the one file of a multipart form. */
export async function readUpload(request: Request, fileLimits: BodyLimits): Promise<Upload> {
  const { raw, headers } = request;
  const query = filledQuery(request);
  const type = headers['content-type'] ?? '';
  const isMultipart = /^multipart\/form-data\s*;.*boundary=/i.test(type);
  const limits = {
    ...fileLimits,
    bytes: fileLimits.bytes + (isMultipart ? MULTIPART_OVERHEAD : 0),
  };
  const body = await readBytes(raw, limits, headers['content-length']);
  if (!isMultipart) return { file: body, fields: query };
  const form = await parseMultipart(body, type).catch(() => {
    throw new HttpRefusal(HttpStatus.BAD_REQUEST, { code: 'invalid-multipart', max: MAX_FIELDS });
  });
  if ((form.file?.length ?? 0) > fileLimits.bytes)
    throw new HttpRefusal(HttpStatus.PAYLOAD_TOO_LARGE, fileLimits.tooLarge);
  return { ...form, fields: mergeFields([...Object.entries(query), ...form.fields]) };
}

/** Neither of two values may win, as the loser could be `dryRun=true`. */
function mergeFields(entries: Form['fields']): Upload['fields'] {
  const fields = new Map<string, string>();
  for (const [name, value] of entries) {
    if (name === 'map') {
      fields.set(name, `${fields.get(name) ?? ''}\n${value}`.trim());
      continue;
    }
    if ((fields.get(name) ?? value) !== value)
      throw Refusal.invalid(name, { code: 'given-twice-differently' });
    fields.set(name, value);
  }
  return Object.fromEntries(fields);
}

async function parseMultipart(body: Buffer, type: string): Promise<Form> {
  const { Busboy } = await import('@fastify/busboy');
  return new Promise((resolve, reject) => {
    const fields: Form['fields'] = [];
    const chunks: Buffer[] = [];
    let filename: string | undefined;
    new Busboy({
      headers: { 'content-type': type },
      limits: { files: 1, fields: MAX_FIELDS },
      isPartAFile: (name, _type, partFilename) => name === 'file' || partFilename !== undefined,
    })
      .on('field', (name, value) => fields.push([name, value]))
      .on('file', (_name, stream, given) => {
        filename = given;
        stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
      })
      .on('filesLimit', reject)
      .on('fieldsLimit', reject)
      .on('error', reject)
      .on('finish', () => {
        const file = filename || chunks.length > 0 ? Buffer.concat(chunks) : undefined;
        resolve({ file, filename, fields });
      })
      .end(body);
  });
}
