import { Controller, Get, HttpStatus, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { ApplicationCatalog, enter } from '@rolebook/applications';
import { parse, Refusal, type UserDetails } from '@rolebook/directory';
import { Caller, PageRenderer, type Request, SignedIn, unpackPath } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { RequestCards } from '../../governance/requests/pages/request-cards.js';
import { offerPath } from '../offer-path.js';
import { ENDPOINTS } from '../oidc/oidc-paths.js';
import { noEntryView } from './no-entry.page.js';

const offerQuery = z.object({ app: z.string(), authorization: z.string().optional() });

/**
 * The gate's refusal page, for people who come from OpenID Connect or from the home page. It links
 * only to Rolebook's authorization endpoint, which checks the redirect URI again.
 */
@Controller('auth')
@ApiExcludeController()
export class OfferController {
  constructor(
    private readonly applications: ApplicationCatalog,
    private readonly pages: PageRenderer,
    private readonly requests: RequestCards,
  ) {}

  @Get('offer')
  @SignedIn()
  async offer(
    @Caller() user: UserDetails,
    @Req() request: Request,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const query = parse(offerQuery, request.query);
    const application = await this.applications.byName(query.app);
    if (!application) throw Refusal.notFound('application');
    const authorization = unpackPath(query.authorization);
    if (enter(user, application).allowed) {
      const next = authorization ? authorizationPath(new URLSearchParams(authorization)) : '/';
      this.pages.redirect(next, undefined, request, reply);
      return void reply.send();
    }
    const here = offerPath(application, authorization);
    const back = authorization && givingUpPath(authorization);
    const view = await noEntryView(application, user, { here, back }, this.requests);
    // From the home page nothing was attempted, and so nothing was refused.
    reply
      .status(authorization ? HttpStatus.FORBIDDEN : HttpStatus.OK)
      .send(this.pages.render(view, request, reply));
  }
}

function authorizationPath(query: URLSearchParams): string {
  return `${ENDPOINTS.authorization}?${query.toString()}`;
}

/** The same request with no page allowed, so the client gets `access_denied` in the way it asked for. */
function givingUpPath(authorization: string): string {
  const query = new URLSearchParams(authorization);
  query.set('prompt', 'none');
  query.delete('max_age');
  return authorizationPath(query);
}
