import { Catch, Injectable } from '@nestjs/common';
import { negotiate } from '@rolebook/hypermedia';
import {
  PageRenderer,
  PageResponder,
  type Problem,
  ProblemFilter,
  refusalText,
  type Request,
  sendProblem,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';

/** On an application's host a page's styles and links would lead nowhere, so a browser gets text. */
@Catch()
@Injectable()
export class ForeignHostFilter extends ProblemFilter {
  constructor(
    pages: PageResponder,
    private readonly renderer: PageRenderer,
  ) {
    super(pages);
  }

  protected override send(problem: Problem, request: Request, reply: FastifyReply): void {
    if (negotiate(request.headers.accept) !== 'html')
      return sendProblem(reply, problem, request.id);
    reply
      .status(problem.status)
      .headers(problem.headers ?? {})
      .type('text/plain; charset=utf-8')
      .send(refusalText(this.renderer.translatorFor(request), problem.reason).text);
  }
}
