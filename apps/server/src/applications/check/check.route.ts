import { Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyAdapter } from '@nestjs/platform-fastify';
import { AnswerCache } from '@rolebook/credentials';
import { digestOf, newSecret } from '@rolebook/passwords';
import type { Request, RouteShape } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { asksForRelay, relayedHeaders, remoteHeaders } from './answer-headers.js';
import { CheckProblems } from './check.problems.js';
import { CheckService, METHOD_HEADERS } from './check.service.js';

const PATH = '/auth/check';

interface Answer {
  userId: number;
  byCookie: boolean;
  headers: Record<string, string>;
}

/**
 * Every request to every protected application pays for this route, so it stands outside Nest's
 * pipeline, and repeats a 200 for a request just like it. Logs and metrics are hooks, and cover it.
 */
@Injectable()
export class CheckRoute implements OnModuleInit {
  /**
   * Salts the cache's keys, so that it holds no credential and no digest that could be looked up
   * elsewhere.
   */
  private readonly secret = newSecret(16);

  constructor(
    private readonly host: HttpAdapterHost<FastifyAdapter>,
    private readonly checks: CheckService,
    private readonly cache: AnswerCache<Answer>,
    private readonly problems: CheckProblems,
  ) {}

  onModuleInit(): void {
    this.host.httpAdapter
      .getInstance()
      .get<RouteShape>(PATH, (request, reply) => void this.answer(request, reply));
  }

  private async answer(request: Request, reply: FastifyReply): Promise<void> {
    try {
      const key = this.keyOf(request);
      const cached = this.cache.get(key);
      const { userId, byCookie, headers } =
        (cached && (await cached)) ?? (await this.check(request, key));
      request.checkedUserId = userId;
      if (asksForRelay(request)) reply.headers(relayedHeaders(request, byCookie));
      reply.headers(headers).send();
    } catch (error) {
      this.problems.answer(error, request, reply);
    }
  }

  private async check(request: Request, key: string): Promise<Answer> {
    const keep = this.cache.prepare(key);
    const { user, application } = await this.checks.check(request);
    const byCookie = user.credential.kind === 'session';
    const answer = { userId: user.id, byCookie, headers: remoteHeaders(user, application) };
    keep(user, answer);
    return answer;
  }

  private keyOf({ url, ip, headers }: Request): string {
    const { authorization = '', cookie = '' } = headers;
    let methods = '';
    for (const name of METHOD_HEADERS) methods += `${headers[name] ?? 'GET'}\n`;
    return digestOf(`${this.secret}${url}\n${ip}\n${methods}${authorization}\n${cookie}`);
  }
}
