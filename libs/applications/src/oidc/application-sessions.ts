import { Injectable } from '@nestjs/common';
import {
  Admission,
  type Found,
  OnSessionRenewed,
  UserDetailsService,
  type UserRow,
} from '@rolebook/credentials';
import { batchedRead, Database, isIn, purge, SideTransaction, Sweep } from '@rolebook/database';
import { DAY_MS, type UserDetails, userSubject } from '@rolebook/directory';
import { newSecret } from '@rolebook/passwords';
import { Settings } from '@rolebook/settings';
import { In, LessThan, Not } from 'typeorm';
import { lockSessions } from './lock-sessions.js';
import { rolesToldTo } from '../claims/told-roles.js';
import { LogoutOutbox } from '../logout/logout-outbox.js';
import { ApplicationCatalog } from '../registry/application-catalog.js';
import type { Application } from '../registry/application.entity.js';
import { enter, lockEntrant } from '../registry/entry.js';
import { ApplicationSession, scopesOf } from './application-session.entity.js';
import { BY_HOLDER, type Holder } from './holder.js';
import { SessionEndings } from './session-endings.js';

export const OFFLINE_SECONDS = (30 * DAY_MS) / 1000;
/** Of those in use, and again of those not redeemed, which any site can cause by a link. */
const MAX_PER_USER_AND_APPLICATION = 100;
/** An application's own session can outlast its tokens, and must still get its logout. */
const KEPT_FOR_LOGOUT_MS = 30 * DAY_MS;

type LiveSession = Pick<ApplicationSession, 'grantId' | 'sessionHash' | 'payload' | 'toldRoleIds'>;
type Row = Pick<LiveSession, 'grantId' | 'sessionHash'> & {
  payload: string;
  toldRoleIds: string | null;
};

const SELECT = `SELECT grant_id AS grantId, session_hash AS sessionHash, payload, told_role_ids AS toldRoleIds
  FROM oidc_grants WHERE expires_at > ?`;

/** The sign-ins that applications hold by OpenID Connect. Its library calls each a grant. */
@Injectable()
export class ApplicationSessions {
  private readonly loadUser: (holder: Holder) => Promise<Found<UserRow> | undefined>;
  private readonly load = batchedRead(async (ids: readonly string[]) => {
    const [isAsked, ...values] = isIn('grant_id', ids);
    const rows = await this.database.reader.query<Row[]>(`${SELECT} AND ${isAsked}`, [
      Date.now(),
      ...values,
    ]);
    return ids.map((id): LiveSession | undefined => {
      const row = rows.find(({ grantId }) => grantId === id);
      return (
        row && {
          ...row,
          payload: JSON.parse(row.payload),
          toldRoleIds: JSON.parse(row.toldRoleIds ?? 'null'),
        }
      );
    });
  });

  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly applications: ApplicationCatalog,
    private readonly admission: Admission,
    private readonly logouts: LogoutOutbox,
    private readonly endings: SessionEndings,
    details: UserDetailsService,
  ) {
    this.loadUser = details.loaderFor(BY_HOLDER);
  }

  @OnSessionRenewed()
  async follow(
    { manager }: SideTransaction,
    userId: number,
    oldHash: string,
    sessionHash: string,
  ): Promise<void> {
    await manager.update(ApplicationSession, { userId, sessionHash: oldHash }, { sessionHash });
  }

  @Sweep()
  async sweep(): Promise<void> {
    const now = Date.now();
    const recipients = await this.logouts.recipients(this.database.reader);
    for (const spent of [
      { applicationId: Not(In(recipients)) },
      { createdAt: LessThan(now - KEPT_FOR_LOGOUT_MS) },
    ])
      await purge(
        this.database,
        ApplicationSession,
        { expiresAt: LessThan(now), ...spent },
        'writeAside',
      );
  }

  /** The payload of one that begins now, with all of these scopes. */
  draft(
    accountId: string | undefined,
    clientId: string | undefined,
    scopes: readonly string[],
  ): ApplicationSession['payload'] {
    const seconds = scopes.includes('offline_access')
      ? OFFLINE_SECONDS
      : this.settings.session.absoluteLimit / 1000;
    return {
      jti: newSecret(16),
      exp: Math.floor(Date.now() / 1000 + seconds),
      accountId,
      clientId,
      // Userinfo needs `openid` here. A token gets it only if it was asked for.
      openid: { scope: [...new Set(['openid', ...scopes])].join(' ') },
    };
  }

  /** Refuses someone who may not enter, or whose session has just ended. */
  create(
    user: UserDetails,
    application: Application,
    session: Pick<ApplicationSession, 'grantId' | 'sessionHash' | 'payload' | 'expiresAt'>,
  ): Promise<void> {
    const owner = { userId: user.id, applicationId: application.id };
    return this.database.writeAside(async (tx) => {
      const { manager, now } = tx;
      await lockEntrant(tx, user, application);
      const others = await manager.find(ApplicationSession, {
        select: { grantId: true, refreshedAt: true },
        where: owner,
        order: { refreshedAt: 'DESC', createdAt: 'DESC' },
      });
      const unredeemed = others.filter(({ refreshedAt }) => refreshedAt === null);
      const inUse = others.filter(({ refreshedAt }) => refreshedAt !== null);
      await manager.remove(unredeemed.slice(MAX_PER_USER_AND_APPLICATION - 1));
      for (const { grantId } of inUse.slice(MAX_PER_USER_AND_APPLICATION - 1)) {
        await this.endings.end(tx, ['grant_id = ?', grantId]);
        tx.touch(userSubject(user.id));
      }
      const newest = await manager.maximum(ApplicationSession, 'createdAt', { userId: user.id });
      const takesLogouts = (await this.logouts.recipients(manager)).includes(application.id);
      await manager.insert(ApplicationSession, {
        ...owner,
        ...session,
        methods: 'methods' in user.credential ? [...user.credential.methods] : [],
        createdAt: Math.max(now, (newest ?? 0) + 1),
        toldRoleIds: rolesToldTo(application, user.authorities, scopesOf(session)),
        recheckAt: takesLogouts ? now : null,
      });
    });
  }

  find(grantId: string): Promise<LiveSession | undefined> {
    return this.load(grantId);
  }

  /** Before a refresh or userinfo gives the application claims, which may name roles gained since. */
  async noteClaims(
    grantId: string,
    clientId: string,
    { authorities, catalog }: UserDetails,
  ): Promise<void> {
    const application = await this.applications.byClientId(clientId, catalog);
    const session = application?.backchannelLogoutUri && (await this.find(grantId));
    if (!session) return;
    const told = rolesToldTo(application, authorities, scopesOf(session));
    if (told.every((id) => session.toldRoleIds?.includes(id))) return;
    await this.database.writeAside(async (tx) => {
      const [locked] = await lockSessions(tx, ['grant_id = ?', grantId]);
      const toldRoleIds = [...new Set([...(locked?.toldRoleIds ?? []), ...told])];
      await tx.manager.update(ApplicationSession, { grantId }, { toldRoleIds, recheckAt: tx.now });
    });
  }

  /** Ends the tokens. The application's own session may go on, so one that can get a logout stays known. */
  revoke(grantId: string): Promise<void> {
    return this.database.writeAside(async (tx) => {
      const { manager, now } = tx;
      const [session] = await lockSessions(tx, ['grant_id = ?', grantId]);
      if (!session) return;
      tx.touch(userSubject(session.userId));
      const recipients = await this.logouts.recipients(manager);
      await manager.delete(ApplicationSession, { grantId, applicationId: Not(In(recipients)) });
      await manager.update(ApplicationSession, { grantId }, { expiresAt: now, refreshedAt: now });
    });
  }

  /** The user as they are now, if that sign-in would still let them enter. */
  async findEntrant(holder: Holder, clientId: string): Promise<UserDetails | undefined> {
    const found = await this.loadUser(holder);
    const application = found && (await this.applications.byClientId(clientId, found.user.catalog));
    return found && application && enter(found.user, application).allowed
      ? this.admission.admit(found.user)
      : undefined;
  }
}
