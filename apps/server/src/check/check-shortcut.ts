import { Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyAdapter } from '@nestjs/platform-fastify';
import { AnswerMemory } from '@rolebook/credentials';
import type { UserDetails } from '@rolebook/directory';
import { digestOf, newSecret } from '@rolebook/passwords';
import type { Request } from '@rolebook/web';
import type { FastifyReply, FastifyRequest } from 'fastify';

export const CHECK_PATH = '/auth/check';

/** Every header that the answer depends on. The address and the URL count too. */
export const METHOD_HEADERS = ['x-forwarded-method', 'x-original-method'];

interface Pass {
  userId: number;
  headers: Record<string, string>;
}

type CheckRequest = FastifyRequest &
  Pick<Request, 'recalledId'> & { keep?: (user: UserDetails, pass: Pass) => void };

/**
 * Repeats a 200 of the check for a request just like it, ahead of Nest's pipeline. It has no rule
 * of its own: whatever it cannot repeat goes on to the guards and the controller.
 */
@Injectable()
export class CheckShortcut {
  /** So that memory holds no credential, and no digest that could be looked up elsewhere. */
  private readonly secret = newSecret();

  constructor(
    { httpAdapter }: HttpAdapterHost<FastifyAdapter>,
    private readonly memory: AnswerMemory<Pass>,
  ) {
    httpAdapter.getInstance().addHook('onRoute', (route) => {
      if (route.url === CHECK_PATH)
        route.onRequest = (request, reply, done) => this.repeat(request, reply, done);
    });
  }

  /** Sends the controller's answer, and keeps it. */
  pass(user: UserDetails, headers: Pass['headers'], reply: FastifyReply): void {
    const request: CheckRequest = reply.request;
    request.keep?.(user, { userId: user.id, headers });
    reply.headers(headers).send();
  }

  private repeat(request: CheckRequest, reply: FastifyReply, next: (error?: Error) => void): void {
    const key = this.keyOf(request);
    const goOn = (): void => {
      request.keep = this.memory.prepare(key);
      next();
    };
    const recalled = this.memory.recall(key);
    if (!recalled) return goOn();
    recalled.then((pass) => {
      if (!pass) return goOn();
      request.recalledId = pass.userId;
      return reply.headers(pass.headers).send();
    }, next);
  }

  private keyOf({ url, ip, headers }: FastifyRequest): string {
    const { authorization, cookie } = headers;
    let methods = '';
    for (const name of METHOD_HEADERS) methods += `${headers[name] ?? 'GET'}\n`;
    return digestOf(
      `${this.secret}${url}\n${ip}\n${methods}${authorization ?? ''}\n${cookie ?? ''}`,
    );
  }
}
