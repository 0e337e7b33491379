import { Catch, HttpStatus, Injectable } from '@nestjs/common';
import { negotiate } from '@rolebook/hypermedia';
import {
  PageRenderer,
  PageResponder,
  type Problem,
  ProblemFilter,
  type Request,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { AccessPage } from './access.page.js';

/** Keeps a browser on the form while its question is missing or at fault. */
@Catch()
@Injectable()
export class AccessFormErrors extends ProblemFilter {
  constructor(
    pages: PageResponder,
    private readonly renderer: PageRenderer,
    private readonly page: AccessPage,
  ) {
    super(pages);
  }

  protected override send(problem: Problem, request: Request, reply: FastifyReply): void {
    const { user, query, headers } = request;
    const [fault] = problem.errors ?? [];
    if (!user || !fault || negotiate(headers.accept) !== 'html')
      return super.send(problem, request, reply);
    const isUnasked = !query.role && !query.permission && !query.application;
    const view = this.page.unanswered(user, isUnasked ? undefined : fault);
    reply
      .status(isUnasked ? HttpStatus.OK : problem.status)
      .send(this.renderer.render(view, request, reply));
  }
}
