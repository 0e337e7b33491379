import { Injectable } from '@nestjs/common';
import {
  type Problem,
  ProblemFilter,
  type Request,
  sendProblem,
  UNAUTHORIZED,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';

/** nginx turns a redirect or a 429 from its check into a 500, so the check sends neither. */
@Injectable()
export class CheckProblems extends ProblemFilter {
  protected override send(problem: Problem, request: Request, reply: FastifyReply): void {
    const headers = { ...problem.headers, ...UNAUTHORIZED.headers };
    sendProblem(
      reply,
      problem.status === 429 ? { ...problem, status: 401, headers } : problem,
      request.id,
    );
  }
}
