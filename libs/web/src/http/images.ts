import { HttpStatus } from '@nestjs/common';
import type { Image } from '@rolebook/appearance';
import { Refusal } from '@rolebook/directory';
import type { Action, Actions } from '@rolebook/hypermedia';
import type { FastifyReply } from 'fastify';
import type { BodyLimits } from './read-bytes.js';
import type { Request } from './request.js';
import { readUpload } from './upload.js';

export const IMAGE_RESPONSE = { 'image/*': { schema: { type: 'string', format: 'binary' } } };

const LIMITS: BodyLimits = {
  bytes: 256 * 1024,
  milliseconds: 30_000,
  tooLarge: { code: 'image-too-large', kilobytes: 256 },
};
/** An SVG that is opened by itself is a document. Under this it runs and fetches nothing. */
const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; sandbox";

export async function readImage(request: Request): Promise<Buffer> {
  const { file } = await readUpload(request, LIMITS);
  if (!file?.length) throw Refusal.invalid('file', { code: 'value-required' });
  return file;
}

/** Pages put the digest into the URL as `v`, so that browsers can keep the image for good. */
export function sendImage(
  { type, digest, content }: Image,
  request: Request,
  reply: FastifyReply,
): void {
  const etag = `"${digest}"`;
  const lifetime = request.query.v === digest ? 'max-age=31536000, immutable' : 'no-cache';
  reply.headers({
    etag,
    'cache-control': `private, ${lifetime}`,
    'content-security-policy': POLICY,
  });
  if (request.headers['if-none-match'] === etag) reply.status(HttpStatus.NOT_MODIFIED).send();
  else reply.type(type).send(Buffer.from(content, 'base64'));
}

/** The actions `set-logo` and `delete-logo`, or those of an icon. */
export function imageActions(noun: 'logo' | 'icon', target: string, exists: boolean): Actions {
  const upload: Action = {
    title: `Upload the ${noun}`,
    method: 'PUT',
    target,
    contentType: 'multipart/form-data',
    fields: [{ name: 'file', prompt: 'Image', type: 'file', required: true, multiple: false }],
  };
  const remove: Action = { title: `Remove the ${noun}`, method: 'DELETE', target, fields: [] };
  return { [`set-${noun}`]: upload, [`delete-${noun}`]: exists ? remove : undefined };
}
