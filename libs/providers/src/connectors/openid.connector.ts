import * as client from 'openid-client';
import type { Account } from '../model/account.js';
import type { ProviderKind } from '../model/provider.entity.js';
import { authorizationAddress, CLOCK_SKEW_SECONDS, configure, redeemCode } from './code-flow.js';
import type { Call, Connector } from './connector.js';
import { type Discovered, Discovery } from './discovery.js';
import { Failure } from './failure.js';
import { comparisonIn } from './library-errors.js';
import type { Fetch } from './limited-fetch.js';
import { accountFrom, subjectOf } from './openid-claims.js';

type Tokens = Awaited<ReturnType<typeof redeemCode>>;

/** The library looks again for an unknown key only if its keys are at least this old. */
const KEYS_COOLDOWN_SECONDS = 60;
/** Entra ID dates its tokens back by this much. */
const ENTRA_BACKDATING_SECONDS = 300;

/** OpenID Connect, for the kinds `oidc`, `google` and `entra`. */
export class OpenIdConnector implements Connector {
  private readonly discovery = new Discovery();

  async addressOf(call: Call): Promise<string> {
    const { provider, attempt } = call;
    const { server } = await this.discovery.of(call);
    // Some providers refuse a scope that they do not know.
    const asksGroups =
      provider.groupRoles.length > 0 && server.scopes_supported?.includes('groups');
    return authorizationAddress(call, server, {
      scope: `openid email profile${asksGroups ? ' groups' : ''}`,
      nonce: attempt.nonce,
      ...(attempt.freshSince !== undefined && askAgain(provider.kind)),
    });
  }

  async accountOf(call: Call, callbackQuery: URLSearchParams): Promise<Account> {
    const { provider, attempt } = call;
    const discovered = await this.discovery.of(call);
    const redeem = provider.kind === 'google' ? redeemAtGoogle : redeemWithKeys;
    const tokens = await redeem(call, discovered, callbackQuery);
    // The library has refused an answer without an ID token, since it was given a nonce.
    const idToken = tokens.claims() as client.IDToken;
    const signedInAt = signInTime(provider.kind, idToken, attempt.freshSince);
    // Google's and Entra ID's tokens are complete, and the latter's userinfo is Microsoft Graph.
    const { server } = discovered;
    const userinfo =
      provider.kind === 'oidc' && server.userinfo_endpoint
        ? await client.fetchUserInfo(
            configure(call, server),
            tokens.access_token,
            subjectOf(idToken),
          )
        : {};
    return { ...accountFrom(provider, idToken, userinfo), signedInAt };
  }
}

/** Uses the keys of the last sign-in. A token with a new key has them fetched again at once. */
async function redeemWithKeys(
  call: Call,
  discovered: Discovered,
  callbackQuery: URLSearchParams,
): Promise<Tokens> {
  const { server, keys } = discovered;
  const configuration = configure(call, server);
  if (keys) {
    const uat = Math.min(keys.uat, Math.floor(Date.now() / 1000) - KEYS_COOLDOWN_SECONDS);
    client.setJwksCache(configuration, { ...keys, uat });
  }
  const tokens = await redeemCode(configuration, call.attempt, callbackQuery, call.attempt.nonce);
  discovered.keys = client.getJwksCache(configuration);
  return tokens;
}

/**
 * Google's tokens may name their issuer without "https://". The library takes only one issuer, and a
 * code works only once. So it checks the same answer again, with the other spelling.
 */
async function redeemAtGoogle(
  call: Call,
  discovered: Discovered,
  callbackQuery: URLSearchParams,
): Promise<Tokens> {
  let answer: Promise<Response> | undefined;
  const fetch: Fetch = async (url, init) =>
    init?.method === 'POST'
      ? (await (answer ??= call.fetch(url, init))).clone()
      : call.fetch(url, init);
  try {
    return await redeemWithKeys({ ...call, fetch }, discovered, callbackQuery);
  } catch (error) {
    const issuer = new URL(discovered.server.issuer).host;
    if (!answer || comparisonIn(error)?.found !== issuer) throw error;
    const query = new URLSearchParams(callbackQuery);
    query.set('iss', issuer);
    const respelled = { ...discovered, server: { ...discovered.server, issuer } };
    return redeemWithKeys({ ...call, fetch }, respelled, query);
  }
}

/** The parameters that ask for a fresh sign-in. Only `max_age` obliges a provider to give its time. */
function askAgain(kind: ProviderKind): Record<string, string> {
  // Google cannot be made to ask for the password again.
  if (kind === 'google') return { prompt: 'select_account' };
  // Entra ID lets its tokens expire with `max_age`, so with 0 they may arrive too late.
  return { prompt: 'login', max_age: kind === 'entra' ? '300' : '0' };
}

/** A sign-in that passes as fresh is dated no earlier than the demand, whatever the clocks say. */
function signInTime(
  kind: ProviderKind,
  { auth_time }: client.IDToken,
  freshSince?: number,
): number | undefined {
  if (kind === 'google') return undefined;
  if (auth_time === undefined) {
    if (freshSince === undefined) return undefined;
    throw new Failure('provider-sign-in-not-fresh', 'The ID token has no claim "auth_time".');
  }
  const secondsEarly = Math.round((freshSince ?? 0) / 1000 - auth_time);
  if (secondsEarly > CLOCK_SKEW_SECONDS + (kind === 'entra' ? ENTRA_BACKDATING_SECONDS : 0))
    throw new Failure(
      'provider-sign-in-not-fresh',
      `The claim "auth_time" is ${secondsEarly} seconds before the demand for a fresh sign-in.`,
    );
  return Math.min(Math.max(Math.floor(auth_time * 1000), freshSince ?? 0), Date.now());
}
