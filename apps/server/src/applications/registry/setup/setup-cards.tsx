import type { Application, Product } from '@rolebook/applications';
import type { User } from '@rolebook/directory';
import type { Action } from '@rolebook/hypermedia';
import { Card, Empty } from '@rolebook/web';
import type { VNode } from 'preact';
import { ClientCard, SecretFooter, useNewSecret } from '../../oidc/client-card.js';
import { clientSettings } from '../../oidc/client-settings.js';
import { ApiCard, DeviceCard, ServiceCard } from './token-cards.js';

interface Props {
  application: Application;
  all: readonly Application[];
  product: Product | undefined;
  serviceUser: User | undefined;
  /** The action that replaces the secret, if it is offered. */
  replace: Action | undefined;
  issuer: string | undefined;
}

/** A card for each way in which the application gets or checks tokens. */
export function SetupCards(props: Props): VNode | null {
  const { application, all, product, serviceUser, replace, issuer } = props;
  const { id, audience, apiIds, deviceFlow } = application;
  const secret = useNewSecret(application);
  const redirects = application.redirectUris.length > 0;
  if (!redirects && !audience && !serviceUser && !deviceFlow) return null;
  if (!issuer) {
    return (
      <Card title="OpenID Connect">
        <Empty>It needs the site's address. Set PUBLIC_URL.</Empty>
      </Card>
    );
  }
  const client = clientSettings(issuer, application.clientId, secret);
  const called = all.find((other) => other.id === apiIds[0]);
  const api = called?.audience ? { audience: called.audience, url: called.url } : undefined;
  // One card tells of the secret.
  const footer = !redirects && (
    <SecretFooter application={application} replace={replace} hasPlaceholder />
  );
  return (
    <>
      {audience && (
        <ApiCard
          application={application}
          client={client}
          audience={audience}
          callers={all.filter((other) => other.apiIds.includes(id))}
          footer={footer}
        />
      )}
      {serviceUser && (
        <ServiceCard client={client} user={serviceUser} api={api} footer={!audience && footer} />
      )}
      {deviceFlow && (
        <DeviceCard
          application={application}
          client={client}
          api={api}
          footer={!audience && !serviceUser && footer}
        />
      )}
      {redirects && (
        <ClientCard application={application} product={product} replace={replace} client={client} />
      )}
    </>
  );
}
