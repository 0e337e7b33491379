import { DEVICE_CODE_SECONDS, ID_TOKEN_SECONDS, OFFLINE_SECONDS } from '@rolebook/applications';
import type { Method, UserDetails } from '@rolebook/directory';
import type { Configuration, FindAccount, KoaContextWithOIDC } from 'oidc-provider';
import { exchangeOf } from '../exchange.js';
import type { ProviderServices } from '../provider-services.js';
import { settleResource } from './apis.js';
import { toAccount } from './claims.js';

interface HeldToken {
  accountId?: string;
  clientId?: string;
  amr?: string[];
  extra?: Record<string, unknown>;
}

const CODE_SECONDS = 60;
const ACCESS_TOKEN_SECONDS = 60 * 60;

/** Finds the user behind a code or a token, afresh at each use, and says how long their tokens last. */
export class Holders {
  constructor(private readonly services: ProviderServices) {}

  async entrantOf(
    ctx: KoaContextWithOIDC,
    { accountId, clientId = '', amr, extra }: HeldToken,
  ): Promise<UserDetails | undefined> {
    const holder = { userId: Number(accountId), methods: (amr ?? extra?.amr ?? []) as Method[] };
    const user = await this.services.applicationSessions.findEntrant(holder, clientId);
    if (user) exchangeOf(ctx).holder = user;
    return user;
  }

  configuration(): Configuration {
    return {
      // An access token has no `amr` of its own.
      extraTokenClaims({ oidc: { entities } }) {
        const amr = (entities.AuthorizationCode ?? entities.DeviceCode ?? entities.RefreshToken)
          ?.amr;
        return amr && { amr };
      },
      findAccount: this.findAccount,
      ttl: {
        AuthorizationCode: CODE_SECONDS,
        AccessToken: (ctx, { resourceServer }) =>
          secondsUntil(
            ctx.oidc.entities.Grant?.exp,
            resourceServer?.accessTokenTTL ?? ACCESS_TOKEN_SECONDS,
          ),
        ClientCredentials: (_ctx, { resourceServer }) => resourceServer?.accessTokenTTL ?? 1,
        DeviceCode: DEVICE_CODE_SECONDS,
        RefreshToken: (ctx) => secondsUntil(ctx.oidc.entities.Grant?.exp, OFFLINE_SECONDS),
        IdToken: (ctx) =>
          secondsUntil((exchangeOf(ctx).holder?.validUntil ?? 0) / 1000, ID_TOKEN_SECONDS),
        Grant: OFFLINE_SECONDS,
        // Neither is stored.
        Interaction: 1,
        Session: 1,
      },
    };
  }

  private readonly findAccount: FindAccount = async (ctx, _id, token) => {
    const { applicationSessions, sessions } = this.services;
    if (token?.kind === 'AuthorizationCode') {
      // A code ends with its session. The application session knows if a new sign-in has taken that one's place.
      const sessionHash =
        (await applicationSessions.find(token.grantId ?? ''))?.sessionHash ?? token.sessionUid;
      if (!(await sessions.isLive(sessionHash ?? ''))) return undefined;
    }
    const user = token ? await this.entrantOf(ctx, token) : exchangeOf(ctx).signedIn;
    if (!user) return undefined;
    exchangeOf(ctx).holder = user;
    if (token)
      await applicationSessions.noteClaims(token.grantId ?? '', token.clientId ?? '', user);
    // This is the last call before the library picks the token's API.
    if (ctx.oidc.route === 'token')
      settleResource(ctx, token && 'resource' in token ? token.resource : []);
    return toAccount(user, ctx, this.services);
  };
}

function secondsUntil(end: number | undefined, limit: number): number {
  return Math.max(1, Math.min(limit, Math.floor((end ?? 0) - Date.now() / 1000)));
}
