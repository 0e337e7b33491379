// Which client may get tokens for which API. Who may call it is the rule of entry, as for any application.
import type { Application } from '../registry/application.entity.js';

export type Api = Application & { audience: string };

/** The API that `resource` names, if it is among the client's. */
export function apiFor(
  client: Application,
  resource: string,
  applications: readonly Application[],
): Api | undefined {
  return applications.find(
    (api): api is Api =>
      client.apis.includes(api.name) &&
      api.audience !== null &&
      isSameResource(api.audience, resource),
  );
}

/** Clients differ on a slash after the host, and some send the URI as a browser would write it. */
export function isSameResource(known: string, sent: string): boolean {
  if (sent === known) return true;
  const { href } = new URL(known);
  return sent === href || (`${sent}/` === href && URL.parse(sent)?.href === href);
}
