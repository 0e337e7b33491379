import { Injectable } from '@nestjs/common';
import {
  Admission,
  type Found,
  type Lookup,
  OnSessionRenewed,
  OnSessionsRevoked,
  UserDetailsService,
  type UserRow,
} from '@rolebook/credentials';
import {
  batchedRead,
  Database,
  isIn,
  purge,
  SideTransaction,
  Sweep,
  Transaction,
} from '@rolebook/database';
import type { Method, UserDetails } from '@rolebook/directory';
import { In, LessThan, MoreThan } from 'typeorm';
import { ApplicationCatalog } from '../registry/application-catalog.js';
import type { Application } from '../registry/application.entity.js';
import { enter, lockEntrant } from '../registry/entry.js';
import { ApplicationSession } from './application-session.entity.js';

/** Of those in use, and again of those not redeemed, which any site can cause by a link. */
const MAX_PER_USER_AND_APPLICATION = 100;

/** Who signed in, and by what. */
export interface Holder {
  userId: number;
  methods: readonly Method[];
}

const BY_HOLDER: Lookup<Holder, UserRow> = {
  select(holders) {
    const [isAsked, ...values] = isIn(
      'u.id',
      holders.map(({ userId }) => userId),
    );
    return [`CONCAT(u.id, '') AS lookup FROM users u WHERE ${isAsked}`, ...values];
  },
  lookupOf: ({ userId }) => String(userId),
  credentialOf: (_row, { methods }) => ({ kind: 'application-session', methods }),
};

/** The sign-ins that applications hold by OpenID Connect. Its library calls each a grant. */
@Injectable()
export class ApplicationSessions {
  private readonly loadUser: (holder: Holder) => Promise<Found<UserRow> | undefined>;
  private readonly load = batchedRead(async (ids: readonly string[]) => {
    const found = await this.database.reader.findBy(ApplicationSession, {
      grantId: In(ids),
      expiresAt: MoreThan(Date.now()),
    });
    return ids.map((id) => found.find(({ grantId }) => grantId === id));
  });

  constructor(
    private readonly database: Database,
    private readonly applications: ApplicationCatalog,
    private readonly admission: Admission,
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

  @OnSessionsRevoked()
  async endWith({ manager }: Transaction, userId: number, sessionHash?: string): Promise<void> {
    await manager.delete(ApplicationSession, { userId, ...(sessionHash && { sessionHash }) });
  }

  @Sweep()
  sweep(): Promise<void> {
    return purge(
      this.database,
      ApplicationSession,
      { expiresAt: LessThan(Date.now()) },
      'writeAside',
    );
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
      await manager.remove(
        [unredeemed, inUse].flatMap((found) => found.slice(MAX_PER_USER_AND_APPLICATION - 1)),
      );
      await manager.insert(ApplicationSession, { ...owner, ...session, createdAt: now });
    });
  }

  find(grantId: string): Promise<ApplicationSession | undefined> {
    return this.load(grantId);
  }

  async revoke(grantId: string): Promise<void> {
    await this.database.writeAside(({ manager }) =>
      manager.delete(ApplicationSession, { grantId }),
    );
  }

  /** The user as they are now, if that sign-in would still let them enter. */
  async findEntrant(holder: Holder, clientId: string): Promise<UserDetails | undefined> {
    const [found, application] = await Promise.all([
      this.loadUser(holder),
      this.applications.byClientId(clientId),
    ]);
    return found && application && enter(found.user, application).allowed
      ? this.admission.admit(found.user)
      : undefined;
  }
}
