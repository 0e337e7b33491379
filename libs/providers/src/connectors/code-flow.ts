import * as client from 'openid-client';
import type { Attempt, Call } from './connector.js';
import { checkEndpoint } from './limited-fetch.js';

export const CLOCK_SKEW_SECONDS = 60;

/** The library's view of a provider. Each call has its own, since each has its own deadline. */
export function configure(call: Call, server: client.ServerMetadata): client.Configuration {
  const configuration = new client.Configuration(
    server,
    call.provider.clientId,
    { [client.clockTolerance]: CLOCK_SKEW_SECONDS },
    authenticationFor(call, server),
  );
  configuration[client.customFetch] = call.fetch as client.CustomFetch;
  // The limited fetch decides where HTTP is allowed.
  client.allowInsecureRequests(configuration);
  client.enableNonRepudiationChecks(configuration);
  return configuration;
}

/** Where the browser asks for a code, with PKCE and a state. */
export async function authorizationAddress(
  call: Call,
  server: client.ServerMetadata,
  parameters: Record<string, string>,
): Promise<string> {
  const { provider, attempt } = call;
  const { href } = client.buildAuthorizationUrl(configure(call, server), {
    redirect_uri: attempt.redirectUri,
    state: attempt.state,
    code_challenge: await client.calculatePKCECodeChallenge(attempt.codeVerifier),
    code_challenge_method: 'S256',
    ...parameters,
  });
  checkEndpoint(provider.issuer, href);
  return href;
}

/** Checks the callback, and exchanges its code for tokens. With a nonce, it demands an ID token. */
export function redeemCode(
  configuration: client.Configuration,
  attempt: Attempt,
  callbackQuery: URLSearchParams,
  expectedNonce?: string,
): ReturnType<typeof client.authorizationCodeGrant> {
  const callback = new URL(attempt.redirectUri);
  callback.search = callbackQuery.toString();
  return client.authorizationCodeGrant(configuration, callback, {
    expectedState: attempt.state,
    pkceCodeVerifier: attempt.codeVerifier,
    expectedNonce,
  });
}

/** Basic is the standard's default, and so what a provider most likely expects of this client. */
function authenticationFor(
  { provider, secret }: Call,
  { token_endpoint_auth_methods_supported: methods }: client.ServerMetadata,
): client.ClientAuth {
  if (methods?.includes('client_secret_post') && !methods.includes('client_secret_basic'))
    return client.ClientSecretPost(secret);
  // The library's own Basic also escapes "-", "_" and ".", which some providers do not undo.
  const pair = [provider.clientId, secret].map(encodeURIComponent).join(':');
  return (_server, _client, _body, headers) => headers.set('authorization', `Basic ${btoa(pair)}`);
}
