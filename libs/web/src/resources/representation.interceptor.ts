import {
  applyDecorators,
  type CallHandler,
  Controller,
  type ExecutionContext,
  HttpStatus,
  Injectable,
  type NestInterceptor,
  UseInterceptors,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiTags } from '@nestjs/swagger';
import {
  Collection,
  entityTag,
  isNotModified,
  type JsonFormat,
  linkHeader,
  MEDIA_TYPES,
  negotiate,
  render,
  type Representable,
  versionsIn,
} from '@rolebook/hypermedia';
import type { FastifyReply } from 'fastify';
import { from, lastValueFrom, map, type Observable, tap } from 'rxjs';
import { BaseUrl } from '../http/base-url.js';
import { HttpRefusal } from '../http/http-refusal.js';
import { refuseUnknownParameters } from '../http/query.js';
import { isSafeMethod, type Request } from '../http/request.js';
import { PageResponder } from '../pages/page-responder.js';
import { TakesQuery, TakesVersions } from '../routes/parameters.js';

type Result = Representable | undefined;

/** Renders the resource that a controller returns, in the format that the caller asks for. */
@Injectable()
export class RepresentationInterceptor implements NestInterceptor<Result, string | undefined> {
  constructor(
    private readonly reflector: Reflector,
    private readonly baseUrl: BaseUrl,
    private readonly pages: PageResponder,
  ) {}

  intercept(context: ExecutionContext, next: CallHandler<Result>): Observable<string | undefined> {
    const [request, reply] = context.getArgs<[Request, FastifyReply]>();
    // All that can refuse the request comes first, so that nothing is written and then refused.
    const format = negotiate(request.headers.accept);
    if (!format)
      throw new HttpRefusal(HttpStatus.NOT_ACCEPTABLE, {
        code: 'not-acceptable',
        types: Object.values(MEDIA_TYPES),
      });
    if (!this.reflector.get(TakesQuery, context.getHandler())) refuseUnknownParameters(request, []);
    if (!this.reflector.get(TakesVersions, context.getHandler())) refuseWildcardDelete(request);
    const base = this.baseUrl.of(request);
    reply.header('vary', 'Accept, Authorization, Cookie');

    if (format !== 'html') {
      return next
        .handle()
        .pipe(map((result) => result && represent(result, format, base, request, reply)));
    }
    const results = next.handle().pipe(tap((result) => describePaging(result, reply, base)));
    return from(this.pages.respond(context, () => lastValueFrom(results)));
  }
}

/** A resource that has no version matches no tag, but it does match `*`. */
function refuseWildcardDelete({ method, headers }: Request): void {
  if (method === 'DELETE' && versionsIn(headers['if-none-match']) === 'any')
    throw new HttpRefusal(HttpStatus.PRECONDITION_FAILED, { code: 'nothing-may-be-deleted' });
}

function describePaging(result: Result, reply: FastifyReply, base: string): void {
  if (!(result instanceof Collection)) return;
  reply.header('link', linkHeader(result.links, base));
  if (result.totals) reply.header('x-total-count', result.totals.totalElements);
}

function represent(
  result: Representable,
  format: JsonFormat,
  base: string,
  request: Request,
  reply: FastifyReply,
): string | undefined {
  describePaging(result, reply, base);
  const body = render(result, format, base);
  const isRead = isSafeMethod(request.method);
  reply.header('cache-control', isRead ? 'private, no-cache' : 'no-store');
  if (reply.statusCode === HttpStatus.CREATED)
    reply.header('location', `${base}${result.links.self}`);
  if (!(result instanceof Collection) && result.version) {
    const tag = entityTag(result.version(), body);
    reply.header('etag', tag);
    if (isRead && isNotModified(request.headers['if-none-match'], tag)) {
      reply.status(HttpStatus.NOT_MODIFIED);
      return undefined;
    }
  }
  reply.type(MEDIA_TYPES[format]);
  return body;
}

/** A controller whose methods return resources, to be rendered in any of the four formats. */
export function ResourceController(path: string, tag: string): ClassDecorator {
  return applyDecorators(
    Controller(path),
    ApiTags(tag),
    UseInterceptors(RepresentationInterceptor),
  );
}
