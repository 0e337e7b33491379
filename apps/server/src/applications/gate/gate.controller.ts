import { Controller, Get, HttpStatus, Param, Req, Res, UseFilters } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { type Application, ApplicationCatalog, enter, GateSessions } from '@rolebook/applications';
import { SignInLog } from '@rolebook/credentials';
import { parse, Refusal, type UserDetails } from '@rolebook/directory';
import { negotiate, withQuery } from '@rolebook/hypermedia';
import { digestOf, newSecret } from '@rolebook/passwords';
import { SiteAddress } from '@rolebook/settings';
import {
  Caller,
  cookieIn,
  HttpRefusal,
  packPath,
  PageRenderer,
  Public,
  type Request,
  SignedIn,
  visitorOf,
  withNext,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { RequestCards } from '../../governance/requests/pages/request-cards.js';
import { ForeignHostFilter } from './foreign-host.filter.js';
import { GATE_PATH, originOf, returnPathIn, startUrl } from './gate-addresses.js';
import { callbackCookies, startCookies, stateCookieName } from './gate-cookies.js';
import { noEntryView } from './no-entry.page.js';

const state = z.string().regex(/^[\w-]{43}$/);
/** Marks a second attempt, so that a browser which keeps no cookies does not go round for ever. */
const retry = z.literal('true').optional().catch(undefined);
const entryQuery = z.object({ app: z.string(), state, next: z.string().optional(), retry });
const callbackQuery = z.object({ code: z.string(), state, retry });

/** The way from an application's host to Rolebook and back. The proxy maps the first and last step. */
@Controller('auth')
@ApiExcludeController()
export class GateController {
  constructor(
    private readonly site: SiteAddress,
    private readonly applications: ApplicationCatalog,
    private readonly gateSessions: GateSessions,
    private readonly pages: PageRenderer,
    private readonly requests: RequestCards,
    private readonly signIns: SignInLog,
  ) {}

  @Get('apps/:name/start')
  @Public()
  @UseFilters(ForeignHostFilter)
  async start(
    @Param('name') name: string,
    @Req() request: Request,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const application = await this.find(name);
    const secret = newSecret();
    const query = {
      app: name,
      state: digestOf(secret),
      next: packPath(returnPathIn(application, request.query.next)),
      retry: retry.parse(request.query.retry),
    };
    const target = this.site.require('gate-needs-public-url') + withQuery('/auth/enter', query);
    seeOther(
      reply.header('set-cookie', startCookies(application, secret, request.headers.cookie)),
      target,
    );
  }

  @Get('enter')
  @SignedIn()
  async enter(
    @Caller() user: UserDetails,
    @Req() request: Request,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const query = parse(entryQuery, request.query);
    const application = await this.find(query.app);
    if (user.credential.kind !== 'session') {
      return seeOther(
        reply,
        this.site.require('gate-needs-public-url') +
          withNext('/login', { next: request.url, prompt: 'login' }),
      );
    }
    const decision = enter(user, application);
    if (!decision.allowed) {
      this.signIns.recordEntry(user, application, visitorOf(request), decision.reason);
      const view = await noEntryView(application, user, { here: request.url }, this.requests);
      return void reply.status(HttpStatus.FORBIDDEN).send(this.pages.render(view, request, reply));
    }
    const code = await this.gateSessions.issueCode(
      user,
      application,
      query.state,
      returnPathIn(application, query.next),
    );
    this.signIns.recordEntry(user, application, visitorOf(request));
    seeOther(
      reply,
      originOf(application) +
        withQuery(`${GATE_PATH}callback`, { code, state: query.state, retry: query.retry }),
    );
  }

  @Get('apps/:name/callback')
  @Public()
  @UseFilters(ForeignHostFilter)
  async callback(
    @Param('name') name: string,
    @Req() request: Request,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const application = await this.find(name);
    const { data: query } = callbackQuery.safeParse(request.query);
    const browserSecret = query && cookieIn(request.headers.cookie, stateCookieName(query.state));
    const gateSession =
      query &&
      browserSecret &&
      (await this.gateSessions.redeem(application, query.code, browserSecret));
    if (!gateSession && query && !query.retry && negotiate(request.headers.accept) === 'html') {
      const returnPath = await this.gateSessions.returnPathOf(application, query.code);
      return seeOther(reply, `${startUrl(application, returnPath)}&retry=true`);
    }
    if (!gateSession)
      throw new HttpRefusal(HttpStatus.BAD_REQUEST, {
        code: 'gate-sign-in-lapsed',
        application: application.title,
      });
    seeOther(
      reply.header('set-cookie', callbackCookies(application, query.state, gateSession.secret)),
      originOf(application) + gateSession.returnPath,
    );
  }

  private async find(name: string): Promise<Application> {
    const application = await this.applications.byName(name);
    if (!application) throw Refusal.notFound('application');
    return application;
  }
}

function seeOther(reply: FastifyReply, url: string): void {
  reply
    .headers({ 'cache-control': 'no-store', 'referrer-policy': 'no-referrer' })
    .redirect(url, HttpStatus.SEE_OTHER);
}
