import { Injectable, Logger } from '@nestjs/common';
import { Vault } from '@rolebook/database';
import { Refusal } from '@rolebook/directory';
import type { Account } from '../model/account.js';
import type { Provider } from '../model/provider.entity.js';
import type { Attempt, Call, Connector } from './connector.js';
import { failureOf } from './library-errors.js';
import { LimitedFetch } from './limited-fetch.js';

const MAX_CAUSE_LENGTH = 400;

/**
 * Talks to providers of every kind. Whatever goes wrong there is a `Refusal` for the person, whose
 * `cause` is an error with the technical reason for an admin.
 */
@Injectable()
export class Connectors {
  private readonly logger = new Logger(Connectors.name);
  private readonly requests = new LimitedFetch();
  private loaded?: Promise<{ openId: Connector; gitHub: Connector }>;

  constructor(private readonly vault: Vault) {}

  /** Where to send the browser. */
  addressOf(provider: Provider, attempt: Attempt): Promise<string> {
    return this.run(provider, attempt, (connector, call) => connector.addressOf(call));
  }

  /** Who has signed in, by the query with which the browser has returned. */
  accountOf(
    provider: Provider,
    attempt: Attempt,
    callbackQuery: URLSearchParams,
  ): Promise<Account> {
    return this.run(provider, attempt, (connector, call) =>
      connector.accountOf(call, callbackQuery),
    );
  }

  private async run<T>(
    provider: Provider,
    attempt: Attempt,
    step: (connector: Connector, call: Call) => Promise<T>,
  ): Promise<T> {
    const secret = this.vault.open(provider.sealedSecret);
    const call = { provider, secret, attempt, fetch: this.requests.start(provider) };
    const { openId, gitHub } = await (this.loaded ??= loadConnectors());
    try {
      return await step(provider.kind === 'github' ? gitHub : openId, call);
    } catch (error) {
      const { code, message } = failureOf(error);
      // The message may quote the provider or the callback, so it could hold anything.
      const cause = message
        .replaceAll(secret, '…')
        .replace(/\p{C}+/gu, ' ')
        .slice(0, MAX_CAUSE_LENGTH);
      this.logger.warn(`A sign-in at the provider ${provider.name} failed. ${cause}`);
      const refusal = new Refusal('forbidden', { code, provider: provider.title });
      throw Object.assign(refusal, { cause: new Error(cause) });
    }
  }
}

/** They import `openid-client`, which an installation without providers never needs. */
async function loadConnectors(): Promise<{ openId: Connector; gitHub: Connector }> {
  const { OpenIdConnector } = await import('./openid.connector.js');
  const { GitHubConnector } = await import('./github.connector.js');
  return { openId: new OpenIdConnector(), gitHub: new GitHubConnector() };
}
