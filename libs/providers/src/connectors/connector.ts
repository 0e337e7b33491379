import type { Account } from '../model/account.js';
import type { Provider } from '../model/provider.entity.js';
import type { Fetch } from './limited-fetch.js';

/** One sign-in at a provider. It must be the same when it starts and when the browser returns. */
export interface Attempt {
  redirectUri: string;
  state: string;
  nonce: string;
  codeVerifier: string;
  /** Set if a fresh sign-in is wanted: the instant of that demand, in milliseconds. */
  freshSince?: number;
}

/** What a connector needs for one step of an attempt. */
export interface Call {
  provider: Provider;
  secret: string;
  attempt: Attempt;
  /** The only way to reach the provider. All requests of a call share one deadline. */
  fetch: Fetch;
}

/** Speaks one protocol: it makes the address of a sign-in, and turns the callback into an account. */
export interface Connector {
  addressOf(call: Call): Promise<string>;
  accountOf(call: Call, callbackQuery: URLSearchParams): Promise<Account>;
}

/** A claim that should be text. Any other type counts as a missing claim. */
export function textOf(claim: unknown): string | undefined {
  return typeof claim === 'string' && claim !== '' ? claim : undefined;
}
