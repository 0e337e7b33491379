import { Injectable } from '@nestjs/common';
import { parse, serialize } from 'cookie';
import type { FastifyReply } from 'fastify';
import { BaseUrl } from './base-url.js';
import type { Request } from './request.js';

type CookieName = 'rolebook_session' | 'rolebook_notice';

@Injectable()
export class Cookies {
  constructor(private readonly baseUrl: BaseUrl) {}

  get({ headers }: Request, name: CookieName): string | undefined {
    return headers.cookie ? parse(headers.cookie)[name] : undefined;
  }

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
