import type { Application } from '@rolebook/applications';
import { withQuery } from '@rolebook/hypermedia';
import { packPath } from '@rolebook/web';

/**
 * The page on which someone can ask for a role that lets them into an application.
 * `authorization` is the query of the OpenID Connect request that waits for them, if any.
 */
export function offerPath({ name }: Pick<Application, 'name'>, authorization?: string): string {
  return withQuery('/auth/offer', {
    app: name,
    authorization: authorization && packPath(authorization),
  });
}
