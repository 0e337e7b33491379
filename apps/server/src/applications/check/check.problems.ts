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

/** At a Basic challenge a browser would ask for the password, and then send it with every request. */
const NO_PROMPT = { 'www-authenticate': 'Bearer realm="rolebook"' };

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
    const sent = problem.status === 429 ? { ...problem, status: 401, headers } : problem;
    if (sent.status === 401 && request.query.app && isFromPage(request))
      return sendProblem(reply, { ...sent, headers: { ...headers, ...NO_PROMPT } }, request.id);
    sendProblem(reply, sent, request.id);
  }
}

function isFromPage({ headers }: Request): boolean {
  return ['origin', 'referer', 'sec-fetch-site'].some((name) => name in headers);
}
