import type { Application } from '@rolebook/applications';
import type { Action } from '@rolebook/hypermedia';
import { ActionButton, Card, Table } from '@rolebook/web';
import type { VNode } from 'preact';
import { DISCOVERY_PATH, ENDPOINTS } from './oidc-paths.js';

/** What to paste into an application that signs people in by OpenID Connect. */
export function ClientCard({
  application,
  replace,
  issuer,
}: {
  application: Application;
  /** The action that replaces the secret, if it is offered. */
  replace: Action | undefined;
  issuer: string | undefined;
}): VNode {
  if (!issuer || application.redirectUris.length === 0) {
    return (
      <Card title="OpenID Connect">
        <p class="hint">
          {issuer
            ? 'To use it, give this application a redirect URI below.'
            : "It needs the site's address. Set PUBLIC_URL."}
        </p>
      </Card>
    );
  }
  const settings = {
    Issuer: issuer,
    Discovery: issuer + DISCOVERY_PATH,
    'Client id': application.clientId,
    Scopes: 'openid profile email groups',
    Authorization: issuer + ENDPOINTS.authorization,
    Token: issuer + ENDPOINTS.token,
    Userinfo: issuer + ENDPOINTS.userinfo,
  };
  return (
    <Card title="OpenID Connect">
      <Table
        rows={Object.entries(settings)}
        empty=""
        columns={[
          { label: 'Setting', cell: ([name]) => name },
          { label: 'Value', cell: ([, value]) => <code>{value}</code> },
        ]}
      />
      <div class="footer buttons">
        <span class="hint">
          {application.public
            ? 'A public client has no secret, and must use PKCE.'
            : 'The client secret is shown once, when it is made.'}
        </span>
        {replace && <ActionButton action={replace} />}
      </div>
    </Card>
  );
}
