import { Catch } from '@nestjs/common';
import { explain } from '@rolebook/directory';
import { negotiate } from '@rolebook/hypermedia';
import { type Problem, ProblemFilter, type Request, sendProblem } from '@rolebook/web';
import type { FastifyReply } from 'fastify';

/** On an application's host a page's styles and links would lead nowhere, so a browser gets text. */
@Catch()
export class ForeignHostFilter extends ProblemFilter {
  protected override send(problem: Problem, request: Request, reply: FastifyReply): void {
    if (negotiate(request.headers.accept) !== 'html')
      return sendProblem(reply, problem, request.id);
    reply
      .status(problem.status)
      .headers(problem.headers ?? {})
      .type('text/plain; charset=utf-8')
      .send(explain(problem.reason));
  }
}
