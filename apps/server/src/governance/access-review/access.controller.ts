import type { Readable } from 'node:stream';
import { Controller, Get, Injectable, Res, UseFilters, UseInterceptors } from '@nestjs/common';
import { ApiOperation, ApiResponse, ApiTags } from '@nestjs/swagger';
import { type AccessQuery, accessQuery, AccessReview, type UserDetails } from '@rolebook/directory';
import { type Collection, prefersCsv } from '@rolebook/hypermedia';
import { holdersCsv } from '@rolebook/transfer';
import {
  Caller,
  CSV_RESPONSE,
  csvDownload,
  QueryInput,
  RepresentationInterceptor,
  type Request,
  Requires,
  ReturnsPage,
  type SentParameters,
  SentQuery,
  ShownAs,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import type { Observable } from 'rxjs';
import { AccessFormErrors } from './access-form.errors.js';
import { AccessPage } from './access.page.js';
import { HolderAssembler, HolderDto } from './holder.assembler.js';

/** Leaves a request for CSV to its handler. */
@Injectable()
class UnlessCsv extends RepresentationInterceptor {
  override intercept(
    ...[context, next]: Parameters<RepresentationInterceptor['intercept']>
  ): Observable<string | undefined> {
    const [request, reply] = context.getArgs<[Request, FastifyReply]>();
    if (!prefersCsv(request.headers.accept)) return super.intercept(context, next);
    reply.header('vary', 'Accept');
    return next.handle() as Observable<undefined>;
  }
}

@Controller()
@ApiTags('Access')
export class AccessController {
  constructor(
    private readonly review: AccessReview,
    private readonly assembler: HolderAssembler,
  ) {}

  @Get('access')
  @Requires('users:read')
  @ReturnsPage('List who holds a role or a permission, now or in the past', HolderDto, 'holders')
  @ShownAs(AccessPage)
  @UseInterceptors(UnlessCsv)
  @UseFilters(AccessFormErrors)
  async list(
    @Caller() actor: UserDetails,
    @QueryInput(accessQuery) query: AccessQuery,
    @SentQuery() sent: SentParameters,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Collection<HolderDto> | Readable> {
    if (prefersCsv(reply.request.headers.accept)) return this.download(actor, query, reply);
    return this.assembler.toCollection(await this.review.holders(actor, query), query, sent);
  }

  /** For a link in a page, which cannot set `Accept`. */
  @Get('access.csv')
  @Requires('users:read')
  @ApiOperation({ summary: 'The same as CSV, with no paging' })
  @ApiResponse({ status: 200, description: 'All holders, streamed.', content: CSV_RESPONSE })
  async download(
    @Caller() actor: UserDetails,
    @QueryInput(accessQuery) query: AccessQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Readable> {
    return csvDownload(reply, 'access', holdersCsv(await this.review.allHolders(actor, query)));
  }
}
