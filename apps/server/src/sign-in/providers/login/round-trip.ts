import { Injectable } from '@nestjs/common';
import { Refusal } from '@rolebook/directory';
import {
  ATTEMPT_SECONDS,
  Attempts,
  type Callback,
  type Errand,
  IdentitiesService,
  type Provider,
} from '@rolebook/providers';
import { BaseUrl, cookieIn, Cookies, type Request, searchOf } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { callbackUriOf } from '../provider-paths.js';

/** The HTTP side of a browser's way to the provider in the path, and back. */
@Injectable()
export class RoundTrip {
  constructor(
    private readonly identities: IdentitiesService,
    private readonly attempts: Attempts,
    private readonly baseUrl: BaseUrl,
    private readonly cookies: Cookies,
  ) {}

  /** Gives the browser its ticket, and returns the address to send it to. */
  async leave(errand: Errand, request: Request, reply: FastifyReply): Promise<string> {
    const provider = await this.providerOf(request);
    if (!provider.enabled && errand.kind !== 'test') throw unknownProvider();
    const { address, state, ticket } = await this.attempts.begin(
      provider,
      callbackUriOf(this.baseUrl.of(request), provider.name),
      errand,
    );
    this.cookies.set(request, reply, cookieFor(state), ticket, ATTEMPT_SECONDS);
    return address;
  }

  async arrive(request: Request, reply: FastifyReply): Promise<Callback> {
    const provider = await this.providerOf(request);
    const query = new URLSearchParams(searchOf(request));
    const cookie = cookieFor(query.get('state') ?? '');
    const callback = await this.attempts.resume(
      provider,
      callbackUriOf(this.baseUrl.of(request), provider.name),
      query,
      cookieIn(request.headers.cookie, cookie),
    );
    this.cookies.clear(request, reply, cookie);
    return callback;
  }

  private async providerOf({ params }: Request): Promise<Provider> {
    const provider = await this.identities.providerNamed(params.name ?? '');
    if (!provider) throw unknownProvider();
    return provider;
  }
}

/** Each attempt has a cookie of its own, so that two tabs can both finish. */
function cookieFor(state: string): `rolebook_state_${string}` {
  return `rolebook_state_${state.slice(-12)}`;
}

function unknownProvider(): Refusal {
  return new Refusal('not-found', { code: 'unknown-provider' });
}
