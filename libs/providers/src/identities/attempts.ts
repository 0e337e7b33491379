import { Injectable } from '@nestjs/common';
import { Challenges } from '@rolebook/credentials';
import type { Transaction } from '@rolebook/database';
import { Refusal } from '@rolebook/directory';
import { digestOf, newSecret } from '@rolebook/passwords';
import type { Attempt } from '../connectors/connector.js';
import { Connectors } from '../connectors/connectors.js';
import type { Account } from '../model/account.js';
import { Provider } from '../model/provider.entity.js';

export const ATTEMPT_SECONDS = 15 * 60;

/** Why a browser is sent to a provider. */
export type Errand =
  { kind: 'sign-in'; next?: string; prompt?: 'login' } | { kind: 'link' | 'test'; userId: number };

interface Ticket {
  errand: Errand;
  secret: string;
  startedAt: number;
}

/** A browser that has come back from a provider, with the ticket that it left with. */
export interface Callback {
  provider: Provider;
  errand: Errand;
  attempt: Attempt;
  query: URLSearchParams;
}

/**
 * A browser's way to a provider and back. Anyone may begin one, so nothing is stored: the browser keeps
 * a ticket in a cookie, and the `state` is a signature of that ticket.
 */
@Injectable()
export class Attempts {
  constructor(
    private readonly challenges: Challenges,
    private readonly connectors: Connectors,
  ) {}

  async begin(
    provider: Provider,
    redirectUri: string,
    errand: Errand,
  ): Promise<{ address: string; state: string; ticket: string }> {
    const content: Ticket = { errand, secret: newSecret(), startedAt: Date.now() };
    const ticket = Buffer.from(JSON.stringify(content)).toString('base64url');
    const state = await this.challenges.issue(purposeOf(provider, ticket), ATTEMPT_SECONDS * 1000);
    const attempt = attemptOf(content, state, redirectUri);
    return { address: await this.connectors.addressOf(provider, attempt), state, ticket };
  }

  /** Refuses a callback that does not belong to this ticket and this provider. */
  async resume(
    provider: Provider,
    redirectUri: string,
    query: URLSearchParams,
    ticket = '',
  ): Promise<Callback> {
    const state = query.get('state') ?? '';
    if (!(await this.challenges.isGenuine(state, purposeOf(provider, ticket)))) throw lapsed();
    const content = JSON.parse(Buffer.from(ticket, 'base64url').toString()) as Ticket;
    return {
      provider,
      errand: content.errand,
      attempt: attemptOf(content, state, redirectUri),
      query,
    };
  }

  accountOf({ provider, attempt, query }: Callback): Promise<Account> {
    return this.connectors.accountOf(provider, attempt, query);
  }

  /** Lets the callback count once. Gives the provider as it is now, if it is still the one that answered. */
  async spend(tx: Transaction, { provider, attempt }: Callback): Promise<Provider> {
    const current = await tx.manager.findOneBy(Provider, { id: provider.id, enabled: true });
    if (!current || purposeOf(current, '') !== purposeOf(provider, '')) throw lapsed();
    if (!(await this.challenges.spend(tx, attempt.state))) throw lapsed();
    return current;
  }
}

export function lapsed(): Refusal {
  return new Refusal('forbidden', { code: 'provider-sign-in-lapsed' });
}

function purposeOf({ id, kind, issuer, clientId, organization }: Provider, ticket: string): string {
  return JSON.stringify(['provider', id, kind, issuer, clientId, organization, ticket]);
}

function attemptOf(
  { errand, secret, startedAt }: Ticket,
  state: string,
  redirectUri: string,
): Attempt {
  return {
    redirectUri,
    state,
    nonce: digestOf(`nonce ${secret}`),
    codeVerifier: digestOf(`verifier ${secret}`),
    freshSince: errand.kind === 'sign-in' && errand.prompt ? startedAt : undefined,
  };
}
