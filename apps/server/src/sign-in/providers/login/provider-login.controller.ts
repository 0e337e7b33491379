import { Controller, Get, HttpCode, HttpStatus, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Proof } from '@rolebook/credentials';
import { enforce, policy, Refusal, type UserDetails } from '@rolebook/directory';
import { translatable } from '@rolebook/languages';
import {
  type Callback,
  type Errand,
  IdentitiesService,
  ProviderVerifier,
} from '@rolebook/providers';
import {
  AdminOnly,
  Caller,
  packPath,
  PageRenderer,
  Public,
  type Request,
  returnPathOf,
  SignedIn,
  visitorOf,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { LoginFlow } from '../../login/login-flow.js';
import { SessionCookie } from '../../login/session-cookie.js';
import { failedView, leavingView } from './errand.pages.js';
import { RoundTrip } from './round-trip.js';
import { trialView } from './trial.page.js';

type Answer = Promise<string | undefined>;

/** A browser drops a cookie of over 4 KB, and the ticket is a third longer than what it holds. */
const MAX_NEXT_LENGTH = 2800;

@Controller('login/providers/:name')
@ApiExcludeController()
export class ProviderLoginController {
  constructor(
    private readonly trip: RoundTrip,
    private readonly verifier: ProviderVerifier,
    private readonly identities: IdentitiesService,
    private readonly flow: LoginFlow,
    private readonly pages: PageRenderer,
    private readonly sessionCookie: SessionCookie,
  ) {}

  @Get()
  @Public()
  signIn(@Req() request: Request, @Res({ passthrough: true }) reply: FastifyReply): Answer {
    const { query } = request;
    const next = packPath(returnPathOf(query.next));
    const errand: Errand = {
      kind: 'sign-in',
      next: next.length > MAX_NEXT_LENGTH ? undefined : next,
      prompt: query.prompt === 'login' ? 'login' : undefined,
    };
    return this.orRefusal(request, reply, async () => {
      const address = await this.trip.leave(errand, request, reply);
      reply.status(HttpStatus.SEE_OTHER).header('location', address);
      return undefined;
    });
  }

  @Post('link')
  @SignedIn()
  @HttpCode(HttpStatus.OK)
  link(
    @Caller() user: UserDetails,
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Answer {
    return this.orRefusal(request, reply, () => {
      enforce(policy.changeOwnIdentities(user, user.id));
      return this.sendOn({ kind: 'link', userId: user.id }, request, reply);
    });
  }

  @Post('test')
  @AdminOnly()
  @HttpCode(HttpStatus.OK)
  test(
    @Caller() user: UserDetails,
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Answer {
    return this.orRefusal(request, reply, () =>
      this.sendOn({ kind: 'test', userId: user.id }, request, reply),
    );
  }

  @Get('callback')
  @Public()
  callback(@Req() request: Request, @Res({ passthrough: true }) reply: FastifyReply): Answer {
    return this.orRefusal(request, reply, async () => {
      request.user = await this.sessionCookie.userOf(request.headers.cookie);
      const callback = await this.trip.arrive(request, reply);
      const { errand } = callback;
      if (errand.kind !== 'sign-in')
        return this.finishErrand(callback, errand.userId, request, reply);
      // The sign-in pages show no user, and go on with the query that they began with.
      request.user = undefined;
      request.query = { next: errand.next, prompt: errand.prompt };
      const prove = (): Promise<Proof> => this.verifier.prove(callback, visitorOf(request));
      return this.flow.take(prove, () => this.flow.firstView(request), request, reply);
    });
  }

  private async finishErrand(
    callback: Callback,
    userId: number,
    request: Request,
    reply: FastifyReply,
  ): Answer {
    const { user } = request;
    if (user?.id !== userId) throw new Refusal('forbidden', { code: 'session-ended' });
    if (callback.errand.kind === 'test') {
      const trial = await this.verifier.test(user, callback);
      return this.pages.render(trialView(callback.provider, trial), request, reply);
    }
    await this.identities.link(user, callback);
    const notice = { text: translatable('The account was linked.') };
    this.pages.redirect(`/users/${userId}`, notice, request, reply);
    return undefined;
  }

  /** By a page that moves on by itself, since `form-action` forbids a form's redirect to another site. */
  private async sendOn(errand: Errand, request: Request, reply: FastifyReply): Promise<string> {
    const address = await this.trip.leave(errand, request, reply);
    reply.header('refresh', `0; url=${address}`);
    return this.pages.render(leavingView(address), request, reply);
  }

  /** Shows why `step` was refused, on a page from which the person can go on. */
  private async orRefusal(request: Request, reply: FastifyReply, step: () => Answer): Answer {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const { user } = request;
      const view = user ? failedView(user, error) : await this.flow.firstView(request);
      return this.pages.renderRefused(view, error, request, reply);
    }
  }
}
