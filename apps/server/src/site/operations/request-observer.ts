import { Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyAdapter } from '@nestjs/platform-fastify';
import { isSafeMethod, pathOf, type Request } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { Log } from './log.js';
import { Metrics } from './metrics.js';

/** Names, logs and times every request. Hooks, unlike interceptors, also see the refused ones. */
@Injectable()
export class RequestObserver {
  constructor(
    { httpAdapter }: HttpAdapterHost<FastifyAdapter>,
    private readonly log: Log,
    private readonly metrics: Metrics,
  ) {
    const fastify = httpAdapter.getInstance();
    fastify.addHook('onRequest', (request, reply, done) => {
      reply.header('x-request-id', request.id).header('x-content-type-options', 'nosniff');
      done();
    });
    fastify.addHook<{ Params: Request['params']; Querystring: Request['query'] }>(
      'onResponse',
      (request, reply, done) => {
        this.observe(request, reply);
        done();
      },
    );
  }

  private observe(request: Request, { statusCode: status, elapsedTime }: FastifyReply): void {
    const { method } = request;
    const route = request.routeOptions.url ?? 'unknown';
    this.metrics.requests.observe({ method, route, status }, elapsedTime);
    // Reads that succeed are nearly all of the traffic, and tell an operator the least.
    const level = status < 400 && isSafeMethod(method) ? 'debug' : 'info';
    if (!this.log.pino.isLevelEnabled(level)) return;
    this.log.pino[level]({
      msg: 'request',
      requestId: request.id,
      method,
      path: pathOf(request),
      status,
      ms: Math.round(elapsedTime),
      address: request.ip,
      userId: request.user?.id ?? request.checkedUserId,
    });
  }
}
