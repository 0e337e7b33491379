import { createPublicKey, type JsonWebKey } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  Admission,
  type Found,
  type Lookup,
  UserDetailsService,
  type UserRow,
} from '@rolebook/credentials';
import { Database } from '@rolebook/database';
import type { Method, RoleCatalog, UserDetails } from '@rolebook/directory';
import { SiteAddress } from '@rolebook/settings';
import type { JWTPayload, JWTVerifyGetKey } from 'jose';
import { MoreThan } from 'typeorm';
import { UserClaims } from '../claims/user-claims.js';
import { ApplicationSession, sidOf } from '../oidc/application-session.entity.js';
import { ApplicationSessions } from '../oidc/application-sessions.js';
import { BY_HOLDER, type Holder } from '../oidc/holder.js';
import { SigningKeys } from '../oidc/signing-keys.js';
import { ApplicationCatalog } from '../registry/application-catalog.js';
import type { Application } from '../registry/application.entity.js';
import { type Api, apiFor } from './api-access.js';

export const API_TOKEN_SECONDS = 5 * 60;
/** APIs cache the keys, and fetch them again at most every half minute or so. */
const KEY_NOTICE_MS = 60_000;

const AS_SERVICE: Lookup<Holder, UserRow> = {
  ...BY_HOLDER,
  credentialOf: () => ({ kind: 'service' }),
};

/** A service's token has no `sid` and no `amr`. */
interface Payload extends JWTPayload {
  aud: string;
  exp: number;
  client_id: string;
  sid?: string;
  amr?: Method[];
}

interface PublicKeys {
  keyIds: string;
  /** Newest first. */
  keys: { kid: string; createdAt: number }[];
  find: JWTVerifyGetKey;
}

export interface VerifiedApiToken {
  payload: Payload;
  /** As they are now. Whether they may still enter the API is for the caller to ask. */
  user: UserDetails;
  api: Api;
}

/** Access tokens for APIs: JWTs by RFC 9068, of which nothing is stored. */
@Injectable()
export class ApiTokens {
  private readonly loadService: (holder: Holder) => Promise<Found<UserRow> | undefined>;
  private known?: PublicKeys;

  constructor(
    private readonly site: SiteAddress,
    private readonly database: Database,
    private readonly applications: ApplicationCatalog,
    private readonly sessions: ApplicationSessions,
    private readonly keys: SigningKeys,
    private readonly claims: UserClaims,
    private readonly admission: Admission,
    details: UserDetailsService,
  ) {
    this.loadService = details.loaderFor(AS_SERVICE);
  }

  /** The user that the client acts as. They may have been given ADMIN since it was set up. */
  async serviceUserOf({ serviceUser: userId }: Application): Promise<UserDetails | undefined> {
    const found = userId === null ? undefined : await this.loadService({ userId, methods: [] });
    return found?.user.authorities.isAdmin ? undefined : this.admission.admit(found?.user);
  }

  /** What a token says of its user. */
  async claimsFor(user: UserDetails, api: Api): Promise<object> {
    const { standard, extra } = await this.claims.of(user, api);
    const { sub, groups, permissions } = standard;
    // Not a leading spread, which is slow on Node 20: see Memory in docs/architecture.md.
    return Object.assign({}, extra, { sub, groups, permissions });
  }

  /** The newest key that APIs have had the time to fetch. */
  async signingKeyId(catalog: RoleCatalog): Promise<string | undefined> {
    const { keys } = await this.publicKeys(catalog);
    const key =
      keys.find(({ createdAt }) => createdAt <= Date.now() - KEY_NOTICE_MS) ?? keys.at(-1);
    return key?.kid;
  }

  /** Reads afresh all that the token rests on: its client, its API, its user and their sign-in. */
  async verify(token: string): Promise<VerifiedApiToken | undefined> {
    const payload = await this.payloadOf(token);
    if (!payload) return undefined;
    const applications = await this.applications.all();
    const client = applications.find(({ clientId }) => clientId === payload.client_id);
    const api = client && apiFor(client, payload.aud, applications);
    const user =
      api && (await (payload.sid ? this.personOf(payload, client) : this.serviceUserOf(client)));
    if (!user || String(user.id) !== payload.sub) return undefined;
    return {
      payload,
      api,
      user: { ...user, validUntil: Math.min(user.validUntil, payload.exp * 1000) },
    };
  }

  private async personOf(
    { sub, sid, amr = [] }: Payload,
    client: Application,
  ): Promise<UserDetails | undefined> {
    const userId = Number(sub);
    const live = await this.database.reader.find(ApplicationSession, {
      select: { grantId: true },
      where: { userId, applicationId: client.id, expiresAt: MoreThan(Date.now()) },
    });
    if (!live.some(({ grantId }) => sidOf(grantId) === sid)) return undefined;
    return this.sessions.findEntrant({ userId, methods: amr }, client.clientId);
  }

  private async payloadOf(token: string): Promise<Payload | undefined> {
    const issuer = this.site.require('oidc-needs-public-url');
    const { jwtVerify } = await import('jose');
    const { find } = await this.publicKeys();
    const options = { issuer, typ: 'at+jwt', algorithms: ['RS256'] };
    const verified = await jwtVerify<Payload>(token, find, options).catch(() => undefined);
    return verified?.payload;
  }

  /** They are worked out again only when the published keys have changed. */
  private async publicKeys(catalog?: RoleCatalog): Promise<PublicKeys> {
    const published = await this.keys.published(catalog);
    const keyIds = published.map(({ id }) => id).join();
    if (this.known?.keyIds === keyIds) return this.known;
    const { calculateJwkThumbprint, createLocalJWKSet } = await import('jose');
    const keys = await Promise.all(
      published.map(async (stored) => {
        const jwk: JsonWebKey = createPublicKey({
          key: this.keys.open(stored),
          format: 'jwk',
        }).export({ format: 'jwk' });
        return { jwk, kid: await calculateJwkThumbprint(jwk), createdAt: stored.createdAt };
      }),
    );
    const find = createLocalJWKSet({ keys: keys.map(({ jwk, kid }) => ({ ...jwk, kid })) });
    return (this.known = { keyIds, keys, find });
  }
}
