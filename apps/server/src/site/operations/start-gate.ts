import { type Problem, sendProblem } from '@rolebook/web';
import type { FastifyInstance } from 'fastify';

const STARTING: Problem = {
  status: 503,
  reason: { code: 'starting-up' },
  headers: { 'retry-after': 1, 'cache-control': 'no-store' },
};

/** Answers every request with a 503 until it is opened. */
export class StartGate {
  private isOpen = false;

  constructor(fastify: FastifyInstance) {
    fastify.addHook('onRequest', (request, reply, done) => {
      if (this.isOpen) done();
      else sendProblem(reply, STARTING, request.id);
    });
  }

  open(): void {
    this.isOpen = true;
  }
}
