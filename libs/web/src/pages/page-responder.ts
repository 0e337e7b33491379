import {
  type ExecutionContext,
  Injectable,
  type Type,
  UnauthorizedException,
} from '@nestjs/common';
import { ModuleRef, Reflector } from '@nestjs/core';
import type { Representable } from '@rolebook/hypermedia';
import type { FastifyReply } from 'fastify';
import { BaseUrl } from '../http/base-url.js';
import { isShownOnForm, type Problem } from '../http/problem.js';
import { isSafeMethod, type Request } from '../http/request.js';
import { withNext } from '../http/return-path.js';
import { ConfirmationNeeded, confirmationView } from './confirmation.js';
import { errorView } from './error.page.js';
import { PageRenderer } from './page-renderer.js';
import { type FormPage, ShownAs, Submission, type Visit } from './page.js';

/** HTML as the fourth format: it runs a route's own handler, and picks the page to answer with. */
@Injectable()
export class PageResponder {
  constructor(
    private readonly reflector: Reflector,
    private readonly modules: ModuleRef,
    private readonly renderer: PageRenderer,
    private readonly baseUrl: BaseUrl,
  ) {}

  async respond(
    context: ExecutionContext,
    handle: () => Promise<Representable | undefined>,
  ): Promise<string | undefined> {
    const [request, reply] = context.getArgs<[Request, FastifyReply]>();
    const visit = this.visitOf(request);
    const shownAs = this.reflector.get(ShownAs, context.getHandler());
    if (shownAs) {
      const subject = await handle();
      return (
        subject &&
        this.renderer.render(await this.find(shownAs).show(subject, visit), request, reply)
      );
    }
    const { page, notice, noticeOf, viewOf, secretIn, aboutSecret, next } = this.reflector.get(
      Submission,
      context.getHandler(),
    );
    try {
      const result = await handle();
      const view = result && viewOf?.(result);
      if (view) return this.renderer.render(view, request, reply);
      const secret = result && secretIn?.(result);
      const text = notice ?? (result && noticeOf?.(result)) ?? '';
      const message = secret ? { text, aboutSecret, secret } : text ? { text } : undefined;
      this.renderer.redirect(next?.(visit) ?? result?.links.self ?? '/', message, request, reply);
      return undefined;
    } catch (error) {
      if (error instanceof ConfirmationNeeded)
        return this.renderer.render(confirmationView(error, request), request, reply);
      if (!isShownOnForm(error)) throw error;
      return this.renderer.renderRefused(await this.find(page).load(visit), error, request, reply);
    }
  }

  async show(page: Type<FormPage>, request: Request, reply: FastifyReply): Promise<string> {
    return this.renderer.render(await this.find(page).load(this.visitOf(request)), request, reply);
  }

  sendError(problem: Problem, request: Request, reply: FastifyReply): void {
    const detour =
      problem.status === 401 && !request.headers.authorization ? '/login' : problem.detour;
    if (detour) {
      const next = isSafeMethod(request.method) ? request.url : undefined;
      this.renderer.redirect(withNext(detour, { next }), undefined, request, reply);
      reply.send();
      return;
    }
    reply.status(problem.status).headers(problem.headers ?? {});
    reply.send(this.renderer.render(errorView(problem, request.id), request, reply));
  }

  private find<T>(page: Type<T>): T {
    return this.modules.get(page, { strict: false });
  }

  private visitOf(request: Request): Visit {
    const { user, params, query } = request;
    if (!user) throw new UnauthorizedException();
    return { actor: user, base: this.baseUrl.of(request), params, query, request };
  }
}
