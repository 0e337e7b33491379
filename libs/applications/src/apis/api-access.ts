// Which client may get tokens for which API. Who may call it is the rule of entry, as for any application.
import type { Application } from '../registry/application.entity.js';

export type Api = Application & { audience: string };

/** The API that `resource` names, if it is among the client's. Clients differ on a slash after the host. */
export function apiFor(
  client: Application,
  resource: string,
  applications: readonly Application[],
): Api | undefined {
  const wanted = URL.parse(resource)?.href;
  return applications.find(
    (api): api is Api =>
      client.apis.includes(api.name) &&
      api.audience !== null &&
      new URL(api.audience).href === wanted,
  );
}
