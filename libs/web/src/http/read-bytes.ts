import type { Readable } from 'node:stream';
import { HttpStatus } from '@nestjs/common';
import type { Reason } from '@rolebook/directory';
import { HttpRefusal } from './http-refusal.js';

export interface BodyLimits {
  bytes: number;
  milliseconds: number;
  tooLarge: Reason;
}

/** Past a limit it stops keeping the bytes but leaves the stream open, so the refusal arrives. */
export function readBytes(
  stream: Readable,
  limits: BodyLimits,
  declaredLength?: string,
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let length = 0;
    const keep = (chunk: Buffer): void => {
      length += chunk.length;
      if (length > limits.bytes)
        fail(new HttpRefusal(HttpStatus.PAYLOAD_TOO_LARGE, limits.tooLarge));
      else chunks.push(chunk);
    };
    const fail = (error: Error): void => {
      clearTimeout(timer);
      stream.off('data', keep);
      chunks.length = 0;
      reject(error);
    };
    const timer = setTimeout(
      () => fail(new HttpRefusal(HttpStatus.REQUEST_TIMEOUT, { code: 'body-too-slow' })),
      limits.milliseconds,
    );
    stream.on('data', keep);
    stream.on('error', () =>
      fail(new HttpRefusal(HttpStatus.BAD_REQUEST, { code: 'body-incomplete' })),
    );
    stream.once('end', () => {
      clearTimeout(timer);
      resolve(Buffer.concat(chunks.splice(0)));
    });
    if (Number(declaredLength) > limits.bytes)
      fail(new HttpRefusal(HttpStatus.PAYLOAD_TOO_LARGE, limits.tooLarge));
  });
}
