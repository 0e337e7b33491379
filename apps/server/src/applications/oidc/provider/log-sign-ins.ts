import { Logger } from '@nestjs/common';
import { enter } from '@rolebook/applications';
import type { Reason } from '@rolebook/directory';
import type { errors, KoaContextWithOIDC, Provider } from 'oidc-provider';
import { exchangeOf } from '../exchange.js';
import type { ProviderServices } from '../provider-services.js';
import type { Authorization } from './authorization.js';

type Failure = errors.OIDCProviderError;

/** Puts entries, refusals, and a client's wrong secret or redirect URI in the sign-in log. */
export function logSignIns(
  provider: Provider,
  authorization: Authorization,
  { applications, signIns }: ProviderServices,
): void {
  const recordEntry = async (ctx: KoaContextWithOIDC, isAdmitted: boolean): Promise<void> => {
    const { signedIn: user, visitor } = exchangeOf(ctx);
    const application = await (isAdmitted
      ? applications.byClientId(ctx.oidc.client?.clientId ?? '')
      : authorization.closedTo(ctx));
    if (!user || !application) return;
    if (isAdmitted) return signIns.recordEntry(user, application, visitor);
    const decision = enter(user, application);
    if (!decision.allowed) signIns.recordEntry(user, application, visitor, decision.reason);
  };
  const recordFailure = async (ctx: KoaContextWithOIDC, error: Failure): Promise<void> => {
    if (error.error === 'access_denied') return recordEntry(ctx, false);
    const { client, params } = ctx.oidc;
    const reason = client && reasonFor(error, client.clientAuthMethod === 'none');
    if (!reason) return;
    const { visitor } = exchangeOf(ctx);
    const sent = reason.endsWith('redirect-uri') ? params?.redirect_uri : undefined;
    const application = await applications.byClientId(client.clientId);
    signIns.record('failed', { visitor, application, redirectUri: sent?.toString() }, reason);
  };
  const onFailure = (ctx: KoaContextWithOIDC, error: Failure): void =>
    inBackground(recordFailure(ctx, error));

  provider.on('authorization.success', (ctx) => inBackground(recordEntry(ctx, true)));
  provider.on('interaction.started', (ctx, { name }) => {
    if (name === 'offer') inBackground(recordEntry(ctx, false));
  });
  provider.on('authorization.error', onFailure);
  provider.on('device_authorization.error', onFailure);
  provider.on('grant.error', onFailure);
  provider.on('introspection.error', onFailure);
  provider.on('revocation.error', onFailure);
}

function inBackground(recording: Promise<void>): void {
  recording.catch((error: unknown) =>
    new Logger('OpenID Connect').warn(`A sign-in was not logged: ${String(error)}`),
  );
}

/** The library tells these apart only in words, which the tests hold it to. */
function reasonFor(
  { error, error_detail: detail = '' }: Failure,
  isPublic: boolean,
): Reason['code'] | undefined {
  if (error === 'invalid_redirect_uri') return 'unregistered-redirect-uri';
  if (detail.includes('redirect_uri mismatch')) return 'changed-redirect-uri';
  if (error !== 'invalid_client') return undefined;
  if (isPublic) return 'unexpected-client-secret';
  return detail.includes('invalid secret') ? 'wrong-client-secret' : 'missing-client-secret';
}
