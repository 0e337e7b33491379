import type { Readable } from 'node:stream';
import { Controller, Get, Injectable, Res, UseFilters, UseInterceptors } from '@nestjs/common';
import { ApiOperation, ApiResponse, ApiTags } from '@nestjs/swagger';
import { type Application, ApplicationCatalog } from '@rolebook/applications';
import { type AccessQuery, accessQuery, AccessReview, type UserDetails } from '@rolebook/directory';
import { type Collection, prefersCsv } from '@rolebook/hypermedia';
import { GrantOrigins } from '@rolebook/requests';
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
    private readonly applications: ApplicationCatalog,
    private readonly origins: GrantOrigins,
    private readonly assembler: HolderAssembler,
  ) {}

  @Get('access')
  @Requires('users:read')
  @ReturnsPage(
    'List who holds a role or a permission, now or in the past, or who may enter an application',
    HolderDto,
    'holders',
  )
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
    const page = await this.review.holders(actor, query, await this.applicationIn(query));
    const items = await this.origins.trace(page.items);
    return this.assembler.toCollection({ ...page, items }, query, sent, actor);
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
    const pages = await this.review.allHolders(actor, query, await this.applicationIn(query));
    return csvDownload(reply, 'access', holdersCsv(this.origins.traceAll(pages)));
  }

  private async applicationIn({ application }: AccessQuery): Promise<Application | undefined> {
    return application === undefined ? undefined : this.applications.byName(application);
  }
}
