import { Logger } from '@nestjs/common';
import type { Visitor } from '@rolebook/credentials';
import type { Reason } from '@rolebook/directory';
import type { errors, KoaContextWithOIDC, Provider } from 'oidc-provider';
import type { ProviderServices } from '../provider-services.js';

/** `OidcRoutes` has put the address that Rolebook trusts where the library reads it. */
export function visitorIn(ctx: KoaContextWithOIDC): Visitor {
  return { address: ctx.ip, userAgent: ctx.get('user-agent') };
}

/** Puts a registered client's wrong secret or redirect URI in the sign-in log. */
export function logClientFailures(
  provider: Provider,
  { applications, signIns }: ProviderServices,
): void {
  const record = async (
    ctx: KoaContextWithOIDC,
    error: errors.OIDCProviderError,
  ): Promise<void> => {
    const { client, params } = ctx.oidc;
    const reason = client && reasonFor(error, client.clientAuthMethod === 'none');
    if (!reason) return;
    const visitor = visitorIn(ctx);
    const sent = reason.endsWith('redirect-uri') ? params?.redirect_uri : undefined;
    const application = await applications.byClientId(client.clientId);
    signIns.record('failed', { visitor, application, redirectUri: sent?.toString() }, reason);
  };
  const listener = (ctx: KoaContextWithOIDC, error: errors.OIDCProviderError): void =>
    void record(ctx, error).catch((cause: unknown) =>
      new Logger('OpenID Connect').warn(`A failure was not logged: ${String(cause)}`),
    );
  provider.on('authorization.error', listener);
  provider.on('grant.error', listener);
  provider.on('introspection.error', listener);
  provider.on('revocation.error', listener);
}

/** The library tells these apart only in words, which the tests hold it to. */
function reasonFor(
  { error, error_detail: detail = '' }: errors.OIDCProviderError,
  isPublic: boolean,
): Reason['code'] | undefined {
  if (error === 'invalid_redirect_uri') return 'unregistered-redirect-uri';
  if (detail.includes('redirect_uri mismatch')) return 'changed-redirect-uri';
  if (error !== 'invalid_client') return undefined;
  if (isPublic) return 'unexpected-client-secret';
  return detail.includes('invalid secret') ? 'wrong-client-secret' : 'missing-client-secret';
}
