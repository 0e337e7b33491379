import type { Readable } from 'node:stream';
import {
  BadRequestException,
  PayloadTooLargeException,
  RequestTimeoutException,
} from '@nestjs/common';

export interface BodyLimits {
  bytes: number;
  milliseconds: number;
  tooLarge: string;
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
      if (length > limits.bytes) fail(new PayloadTooLargeException(limits.tooLarge));
      else chunks.push(chunk);
    };
    const fail = (error: Error): void => {
      clearTimeout(timer);
      stream.off('data', keep);
      chunks.length = 0;
      reject(error);
    };
    const timer = setTimeout(
      () => fail(new RequestTimeoutException('The body arrived too slowly.')),
      limits.milliseconds,
    );
    stream.on('data', keep);
    stream.on('error', () => fail(new BadRequestException('The body broke off.')));
    stream.once('end', () => {
      clearTimeout(timer);
      resolve(Buffer.concat(chunks.splice(0)));
    });
    if (Number(declaredLength) > limits.bytes) fail(new PayloadTooLargeException(limits.tooLarge));
  });
}
