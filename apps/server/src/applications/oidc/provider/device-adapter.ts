import { POLL_SECONDS, sidOf } from '@rolebook/applications';
import { type Adapter, errors, Provider } from 'oidc-provider';
import { exchangeOf } from '../exchange.js';
import type { ProviderServices } from '../provider-services.js';
import { scopesFor } from './scopes.js';

/** The device's side of the flow. The library's pages need sessions of its own, so `DeviceController` is the person's. */
export function deviceAdapter({
  applications,
  deviceCodes,
}: ProviderServices): Pick<Adapter, 'upsert' | 'find' | 'consume'> {
  return {
    async upsert(secret, { clientId = '', userCode = '' }) {
      const { ctx } = Provider;
      const application = await applications.byClientId(clientId);
      if (!ctx || !application) throw new errors.InvalidClient();
      const { body, params, resourceServers = {} } = ctx.oidc;
      const request = {
        // As it was sent, since the library has dropped offline_access.
        scope: scopesFor(body?.scope?.toString()).join(' '),
        resource: Object.keys(resourceServers),
        nonce: params?.nonce?.toString().slice(0, 255),
      };
      if (
        !(await deviceCodes.add(secret, userCode, {
          applicationId: application.id,
          address: exchangeOf(ctx).visitor.address,
          request,
        }))
      )
        throw new errors.TemporarilyUnavailable('too many device codes are waiting');
    },
    async find(secret) {
      const code = await deviceCodes.find(secret);
      if (!code) return undefined;
      const { request, verdict, expiresAt } = code;
      if (!verdict && expiresAt > Date.now() && !(await deviceCodes.notePoll(code)))
        throw new errors.SlowDown();
      const application = await applications.byId(code.applicationId);
      return {
        ...request,
        ...verdict,
        kind: 'DeviceCode',
        jti: secret,
        clientId: application?.clientId,
        resource: request.resource.length > 1 ? request.resource : request.resource[0],
        sid: verdict && 'grantId' in verdict ? sidOf(verdict.grantId) : undefined,
        exp: Math.floor(expiresAt / 1000),
      };
    },
    async consume(secret) {
      if (!(await deviceCodes.consume(secret)))
        throw new errors.InvalidGrant('device code already used');
    },
  };
}

/** The library leaves it out, and not every client knows the default. */
export function tellInterval(provider: Provider): void {
  provider.on('device_authorization.success', (_ctx, body) =>
    Object.assign(body, { interval: POLL_SECONDS }),
  );
}
