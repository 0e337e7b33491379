import type { Application, ClientSettings } from '@rolebook/applications';
import { Authorities, type User } from '@rolebook/directory';
import { Card, CopyableBlock, CopyableValues, Empty, Link } from '@rolebook/web';
import type { ComponentChildren, VNode } from 'preact';
import { ENDPOINTS } from '../../oidc/oidc-paths.js';
import {
  type CalledApi,
  deviceExample,
  expressExample,
  introspectionExample,
  serviceExample,
} from './examples.js';

interface Props {
  client: ClientSettings;
  footer: ComponentChildren;
}

export function ApiCard({
  client,
  footer,
  audience,
  application,
  callers,
}: Props & { audience: string; application: Application; callers: Application[] }): VNode {
  const { issuer } = client;
  return (
    <Card title="Check tokens in the API">
      <p id="callers">
        {callers.length === 0
          ? 'No application may call it yet. Add a service or a tool, or tick this API in the settings of another application.'
          : 'These may get tokens for it: '}
        {callers.map(({ id, title }, n) => [
          n > 0 && ', ',
          <Link key={id} to={`/applications/${id}`}>
            {title}
          </Link>,
        ])}
      </p>
      <div class="blocks">
        <details open>
          <summary>Express</summary>
          <p>
            Run <code>npm install express express-oauth2-jwt-bearer</code>, save this as{' '}
            <code>api.mjs</code>, and run <code>node api.mjs</code>.
          </p>
          <CopyableBlock
            id="express-example"
            label="the example for Express"
            text={expressExample(issuer, audience)}
          />
        </details>
        <details>
          <summary>Another JWT library</summary>
          <CopyableValues
            id="api"
            values={{ Issuer: issuer, Audience: audience, Keys: issuer + ENDPOINTS.jwks }}
          />
        </details>
        {!application.public && (
          <details>
            <summary>Introspection, to see a revocation at once</summary>
            <p>
              A token lasts up to 5 minutes. To know whether the one in <code>TOKEN</code> is still
              good, ask Rolebook:
            </p>
            <CopyableBlock
              id="introspection-example"
              label="the example of introspection"
              text={introspectionExample(client)}
            />
          </details>
        )}
      </div>
      {footer}
    </Card>
  );
}

export function ServiceCard({
  client,
  footer,
  user,
  api,
}: Props & { user: User; api: CalledApi | undefined }): VNode {
  const isBarred = !user.enabled || Authorities.of(user.grants).isAdmin;
  return (
    <Card title="Get a token as a service">
      <p>
        It acts as the user <Link to={`/users/${user.id}`}>{user.username}</Link>, whose roles must
        let it enter the API.{api && ' This example needs curl and jq.'}
      </p>
      {isBarred && (
        <p class="notice warning">It gets no token while that user is disabled or holds ADMIN.</p>
      )}
      {api ? (
        <div class="blocks">
          <CopyableBlock
            id="service-example"
            label="the example for curl"
            text={serviceExample(client, api)}
          />
        </div>
      ) : (
        <Empty>Each token is for one API. Tick one under Settings to get an example.</Empty>
      )}
      {footer}
    </Card>
  );
}

export function DeviceCard({
  client,
  footer,
  application,
  api,
}: Props & { application: Application; api: CalledApi | undefined }): VNode {
  return (
    <Card title="Sign in with a code">
      <p>
        Run <code>npm install openid-client</code>, save this as <code>tool.mjs</code>, and run{' '}
        <code>node tool.mjs</code>. It shows a code to enter in a browser.
      </p>
      <div class="blocks">
        <CopyableBlock
          id="device-example"
          label="the example of the device flow"
          text={deviceExample(client, application.public, api)}
        />
      </div>
      {footer}
    </Card>
  );
}
