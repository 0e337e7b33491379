import { Injectable } from '@nestjs/common';
import { parse, serialize } from 'cookie';
import type { FastifyReply } from 'fastify';
import { BaseUrl } from './base-url.js';
import type { Request } from './request.js';

type CookieName =
  `rolebook_${'session' | 'pending' | 'next' | 'notice' | 'app' | `state_${string}`}`;

export function cookieIn(header: string | undefined, name: CookieName): string | undefined {
  return header ? parse(header)[name] : undefined;
}

/** Sets cookies for the path and the scheme under which the browser sees Rolebook. */
@Injectable()
export class Cookies {
  constructor(private readonly baseUrl: BaseUrl) {}

  /** Without `maxAge`, in seconds, the cookie lasts until the browser closes. */
  set(
    request: Request,
    reply: FastifyReply,
    name: CookieName,
    value: string,
    maxAge?: number,
  ): void {
    const { protocol, pathname: path } = new URL(this.baseUrl.of(request));
    const secure = protocol === 'https:';
    reply.header(
      'set-cookie',
      serialize(name, value, { path, maxAge, secure, httpOnly: true, sameSite: 'lax' }),
    );
  }

  clear(request: Request, reply: FastifyReply, name: CookieName): void {
    this.set(request, reply, name, '', 0);
  }
}
