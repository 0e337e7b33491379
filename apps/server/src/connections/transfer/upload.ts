import { HttpStatus } from '@nestjs/common';
import { Refusal } from '@rolebook/directory';
import { type BodyLimits, filledQuery, HttpRefusal, readBytes, type Request } from '@rolebook/web';

export interface Upload {
  file?: Buffer;
  filename?: string;
  /** The fields of both the query and the form. */
  fields: Record<string, string>;
}

type Form = Omit<Upload, 'fields'> & { fields: [name: string, value: string][] };

export const HTTP_LIMITS = { rows: 200_000, plainPasswords: 1000 };
export const MAX_FILE_BYTES = 50 * 1024 * 1024;

const MULTIPART_OVERHEAD = 64 * 1024;
/** The options, and a menu for each column. */
const MAX_FIELDS = 210;
const FILE_LIMITS: BodyLimits = {
  bytes: MAX_FILE_BYTES,
  milliseconds: 240_000,
  tooLarge: { code: 'file-too-large', mebibytes: 50 },
};

/** The file is the body itself, whatever its type claims, or the one file of a multipart form. */
export async function readUpload(request: Request): Promise<Upload> {
  const { raw, headers } = request;
  const query = filledQuery(request);
  const type = headers['content-type'] ?? '';
  const isMultipart = /^multipart\/form-data\s*;.*boundary=/i.test(type);
  const limits = { ...FILE_LIMITS, bytes: MAX_FILE_BYTES + (isMultipart ? MULTIPART_OVERHEAD : 0) };
  const body = await readBytes(raw, limits, headers['content-length']);
  if (!isMultipart) return { file: body, fields: query };
  const form = await parseMultipart(body, type).catch(() => {
    throw new HttpRefusal(HttpStatus.BAD_REQUEST, { code: 'invalid-multipart', max: MAX_FIELDS });
  });
  if ((form.file?.length ?? 0) > MAX_FILE_BYTES)
    throw new HttpRefusal(HttpStatus.PAYLOAD_TOO_LARGE, FILE_LIMITS.tooLarge);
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
