import {
  type Application,
  type ClientSettings,
  type Product,
  productUrl,
} from '@rolebook/applications';
import type { Action } from '@rolebook/hypermedia';
import { digestOf } from '@rolebook/passwords';
import { ActionButton, Card, CopyableValues, useScreen, withPreview } from '@rolebook/web';
import type { VNode } from 'preact';
import { SECRET_PLACEHOLDER } from './client-settings.js';
import { ProductSteps } from './product-steps.js';

/** An address or a client id may hold quotes, `$` or `;`, which a shell or a file would read as syntax. */
const PLAIN = /^[\w%+./:@[\]~-]+$/;

interface Props {
  application: Application;
  product: Product | undefined;
  /** The action that replaces the secret, if it is offered. */
  replace: Action | undefined;
  client: ClientSettings;
}

/** What to paste into an application that signs people in by OpenID Connect. */
export function ClientCard({ application, product, replace, client }: Props): VNode {
  const secret = useNewSecret(application);
  const url = application.url ? productUrl(application.url) : '';
  const hasSteps = product && !application.public && PLAIN.test(url) && PLAIN.test(client.clientId);
  return (
    <Card title={hasSteps ? `Set up ${product.title}` : 'OpenID Connect'}>
      {product && !hasSteps && (
        <p class="hint">
          The steps for {product.title} need a client secret, and an address and a client id with no
          special characters.
        </p>
      )}
      {hasSteps ? (
        <ProductSteps product={product} url={url} client={client} />
      ) : (
        <CopyableValues id="client" values={valuesOf(client, secret)} />
      )}
      <SecretFooter
        application={application}
        replace={replace}
        hasPlaceholder={Boolean(hasSteps)}
      />
    </Card>
  );
}

export function SecretFooter({
  application,
  replace,
  hasPlaceholder,
}: Pick<Props, 'application' | 'replace'> & { hasPlaceholder: boolean }): VNode {
  const secret = useNewSecret(application);
  return (
    <div class="footer buttons">
      <span class="hint">
        {aboutSecret(application, secret)}
        {hasPlaceholder &&
          !secret &&
          !application.public &&
          ` Put it in place of ${SECRET_PLACEHOLDER}.`}
      </span>
      {replace && <ActionButton action={withPreview(replace)} />}
    </div>
  );
}

/** The notice comes from a cookie, so its secret counts only if it is this application's own. */
export function useNewSecret({ secretHash }: Application): string | undefined {
  const secret = useScreen().notice?.secret;
  return secret && digestOf(secret) === secretHash ? secret : undefined;
}

function valuesOf(client: ClientSettings, secret: string | undefined): Record<string, string> {
  return {
    Issuer: client.issuer,
    Discovery: client.discovery,
    'Client id': client.clientId,
    ...(secret && { 'Client secret': secret }),
    Scopes: 'openid profile email groups',
    Authorization: client.authorization,
    Token: client.token,
    Userinfo: client.userinfo,
    Logout: client.logout,
  };
}

function aboutSecret(application: Application, secret: string | undefined): string {
  if (application.public) return 'A public client has no secret, and must use PKCE.';
  return secret
    ? 'These settings hold the new client secret. Copy them before you leave this page.'
    : 'The client secret is shown once, when it is made.';
}
