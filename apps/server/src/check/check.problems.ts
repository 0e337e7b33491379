import { HttpStatus, Injectable } from '@nestjs/common';
import {
  type Problem,
  ProblemFilter,
  type Request,
  sendProblem,
  UNAUTHORIZED,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { TurnedAway } from './application-check.js';

/** nginx turns a redirect or a 429 from its check into a 500, so it sends neither unasked. */
@Injectable()
export class CheckProblems extends ProblemFilter {
  override answer(error: unknown, request: Request, reply: FastifyReply): void {
    if (!(error instanceof TurnedAway)) return super.answer(error, request, reply);
    const status = request.query.redirect === 'true' ? HttpStatus.SEE_OTHER : error.problem.status;
    // No challenge: the browser would ask for a password itself.
    const headers = { location: error.location, 'cache-control': 'no-store' };
    sendProblem(reply, { ...error.problem, status, headers }, request.id);
  }

  protected override send(problem: Problem, request: Request, reply: FastifyReply): void {
    const headers = { ...problem.headers, ...UNAUTHORIZED.headers };
    sendProblem(
      reply,
      problem.status === 429 ? { ...problem, status: 401, headers } : problem,
      request.id,
    );
  }
}
