import {
  type ArgumentsHost,
  Catch,
  type ExceptionFilter,
  HttpException,
  Logger,
} from '@nestjs/common';
import { negotiate } from '@rolebook/hypermedia';
import { HashingOverloaded } from '@rolebook/passwords';
import type { FastifyReply } from 'fastify';
import { type Problem, problemOf, sendProblem, withBearerChallenge } from '../http/problem.js';
import { pathOf, type Request } from '../http/request.js';
import { PageResponder } from '../pages/page-responder.js';

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;

/** Answers every error: with problem details, or with a page for a browser. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  private readonly logger = new Logger(ProblemFilter.name);

  constructor(private readonly pages: PageResponder) {}

  catch(error: unknown, host: ArgumentsHost): void {
    this.answer(error, host.switchToHttp().getRequest(), host.switchToHttp().getResponse());
  }

  answer(error: unknown, request: Request, reply: FastifyReply): void {
    const problem = request.is404 ? unrouted(request) : problemOf(error);
    // Shed sign-ins come in floods, and the line for each request already shows them.
    if ([500, 503].includes(problem.status) && !(error instanceof HashingOverloaded))
      this.log(error, request);
    reply
      .headers({ 'cache-control': 'no-store', vary: 'Accept' })
      .removeHeader('content-disposition');
    this.send(withBearerChallenge(problem, request.headers.authorization), request, reply);
  }

  protected send(problem: Problem, request: Request, reply: FastifyReply): void {
    if (negotiate(request.headers.accept) !== 'html')
      return sendProblem(reply, problem, request.id);
    try {
      this.pages.sendError(problem, request, reply);
    } catch (error) {
      // A page needs links, and the request's Host may be what is wrong.
      if (!(error instanceof HttpException)) this.log(error, request);
      sendProblem(reply, problem, request.id);
    }
  }

  private log(error: unknown, request: Request): void {
    const { message, stack, cause } = error instanceof Error ? error : new Error(String(error));
    this.logger.error({ msg: message, requestId: request.id, stack, cause });
  }
}

function unrouted(request: Request): Problem {
  const url = pathOf(request);
  const allowed = METHODS.filter((method) => request.server.findRoute({ method, url }));
  if (allowed.length === 0) return { status: 404, reason: { code: 'no-such-address' } };
  const allow = allowed.join(', ');
  return {
    status: 405,
    reason: { code: 'method-not-allowed', methods: allow },
    headers: { allow },
  };
}
