import { HttpStatus, Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyAdapter } from '@nestjs/platform-fastify';
import { RoleCatalogCache } from '@rolebook/directory';
import { withQuery } from '@rolebook/hypermedia';
import { SiteAddress } from '@rolebook/settings';
import {
  ProblemFilter,
  readForm,
  type Request,
  type RouteShape,
  searchOf,
  visitorOf,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { CurrentProvider } from './current-provider.js';
import { passHeaders } from './error-pages.js';
import type { Exchange } from './exchange.js';
import { LogoutRequests } from './logout-requests.js';
import { DISCOVERY_PATH, ENDPOINTS, LOGOUT_PATH, METADATA_PATH } from './oidc-paths.js';

/** For the one page that the library makes. It adds the hash of that page's script. */
const FORM_POST_POLICY = "default-src 'none'; script-src 'self'; frame-ancestors 'none'";

/**
 * Hands the protocol's endpoints to the library. They stand outside Nest's guards, since clients
 * authenticate in the protocol's own ways, and call from other origins.
 */
@Injectable()
export class OidcRoutes implements OnModuleInit {
  constructor(
    private readonly host: HttpAdapterHost<FastifyAdapter>,
    private readonly site: SiteAddress,
    private readonly catalogs: RoleCatalogCache,
    private readonly current: CurrentProvider,
    private readonly logouts: LogoutRequests,
    private readonly problems: ProblemFilter,
  ) {}

  onModuleInit(): void {
    const { authorization, ...others } = ENDPOINTS;
    for (const path of [DISCOVERY_PATH, METADATA_PATH, ...Object.values(others)])
      this.add(['GET', 'POST', 'OPTIONS'], path, this.handOver);
    this.add(['GET'], authorization, this.handOver);
    for (const path of [authorization, LOGOUT_PATH]) this.add(['POST'], path, this.repeatAsGet);
  }

  private add(
    method: string[],
    url: string,
    answer: (path: string, request: Request, reply: FastifyReply) => Promise<void>,
  ): void {
    this.host.httpAdapter.getInstance().route<RouteShape>({
      method,
      url,
      handler: (request, reply) =>
        void answer(url, request, reply).catch((error: unknown) =>
          this.problems.answer(error, request, reply),
        ),
    });
  }

  /** The library builds its addresses from the request, so that is made to name the site's own. */
  private readonly handOver = async (
    path: string,
    request: Request,
    reply: FastifyReply,
  ): Promise<void> => {
    const catalog = await this.catalogs.current();
    const known = path === ENDPOINTS.token && request.raw.complete ? catalog : undefined;
    const { issuer, handle } = await this.current.get(catalog);
    const { protocol, host, pathname } = issuer;
    const { raw } = request;
    const url = path + searchOf(request);
    const exchange: Exchange = { request, reply, visitor: visitorOf(request), catalog: known };
    Object.assign(raw, {
      exchange,
      url,
      originalUrl: undefined,
      baseUrl: pathname.replace(/\/$/, ''),
    });
    Object.assign(raw.headers, {
      'x-forwarded-for': exchange.visitor.address,
      'x-forwarded-host': host,
      'x-forwarded-proto': protocol.slice(0, -1),
    });
    passHeaders(reply.header('content-security-policy', FORM_POST_POLICY).hijack());
    await handle(raw, reply.raw);
  };

  /** A browser sends the session's cookie with another site's link, but not with its form. */
  private readonly repeatAsGet = async (
    path: string,
    request: Request,
    reply: FastifyReply,
  ): Promise<void> => {
    const local =
      path === LOGOUT_PATH
        ? withQuery(path, await this.logouts.readPosted(request))
        : `${path}?${(await readForm(request)).toString()}`;
    reply.redirect(this.site.require('oidc-needs-public-url') + local, HttpStatus.SEE_OTHER);
  };
}
