import { Injectable } from '@nestjs/common';
import { OnSessionRenewed, type SessionPath, SessionVerifier } from '@rolebook/credentials';
import { Database, isIn, purge, SideTransaction, Sweep } from '@rolebook/database';
import { Refusal, type UserDetails, userSubject } from '@rolebook/directory';
import { digestOf, newSecret } from '@rolebook/passwords';
import { IsNull, LessThan, MoreThan, Not } from 'typeorm';
import type { Application } from '../registry/application.entity.js';
import { lockEntrant } from '../registry/entry.js';
import { GateSession } from './gate-session.entity.js';

const CODE_LIFE_MS = 60_000;
/** Enough for all the tabs that a browser restores at once. */
const MAX_PER_SESSION_AND_APPLICATION = 50;

type Asked = { secretHash: string; applicationId: number };

const BY_COOKIE: SessionPath<Asked> = {
  select(asked) {
    const [isAsked, ...values] = isIn(
      'p.secret_hash',
      asked.map(({ secretHash }) => secretHash),
    );
    return {
      lookup: "CONCAT(p.application_id, ' ', p.secret_hash)",
      join: 'JOIN gate_passes p ON p.session_hash = s.secret_hash',
      where: [`p.state IS NULL AND ${isAsked}`, ...values],
    };
  },
  lookupOf: ({ applicationId, secretHash }) => `${applicationId} ${secretHash}`,
};

@Injectable()
export class GateSessions {
  private readonly findSession: (asked: Asked) => Promise<UserDetails | undefined>;

  constructor(
    private readonly database: Database,
    sessions: SessionVerifier,
  ) {
    this.findSession = sessions.verifierFor(BY_COOKIE);
  }

  @OnSessionRenewed()
  async follow(
    { manager }: SideTransaction,
    _userId: number,
    oldHash: string,
    sessionHash: string,
  ): Promise<void> {
    await manager.update(GateSession, { sessionHash: oldHash }, { sessionHash });
  }

  @Sweep()
  sweep(): Promise<void> {
    return purge(
      this.database,
      GateSession,
      { state: Not(IsNull()), createdAt: LessThan(Date.now() - CODE_LIFE_MS) },
      'writeAside',
    );
  }

  /** A one-use code for the browser whose secret has the digest `state`. */
  async issueCode(
    user: UserDetails,
    application: Application,
    state: string,
    returnPath: string,
  ): Promise<string> {
    const { credential } = user;
    if (credential.kind !== 'session') throw new Refusal('signed-out', { code: 'session-needed' });
    const owner = { sessionHash: credential.secretHash, applicationId: application.id };
    const code = newSecret();
    await this.database.writeAside(async (tx) => {
      await lockEntrant(tx, user, application);
      const others = await tx.manager.find(GateSession, {
        where: owner,
        order: { createdAt: 'DESC' },
      });
      const surplus = others.slice(MAX_PER_SESSION_AND_APPLICATION - 1);
      if (surplus.length > 0) tx.touch(userSubject(user.id));
      await tx.manager.remove(surplus);
      await tx.manager.insert(GateSession, {
        ...owner,
        secretHash: digestOf(code),
        state,
        returnPath,
        createdAt: tx.now,
      });
    });
    return code;
  }

  /** The cookie's secret and where to go, for the browser that asked for this code. */
  async redeem(
    application: Application,
    code: string,
    browserSecret: string,
  ): Promise<{ secret: string; returnPath: string } | undefined> {
    const unspent = {
      secretHash: digestOf(code),
      applicationId: application.id,
      state: digestOf(browserSecret),
      createdAt: MoreThan(Date.now() - CODE_LIFE_MS),
    };
    const gateSession = await this.database.reader.findOneBy(GateSession, unspent);
    if (!gateSession) return undefined;
    const secret = newSecret();
    const { affected } = await this.database.writeAside(({ manager }) =>
      manager.update(GateSession, unspent, {
        secretHash: digestOf(secret),
        state: null,
        returnPath: null,
      }),
    );
    return affected === 1 ? { secret, returnPath: gateSession.returnPath ?? '/' } : undefined;
  }

  /** Where a code that cannot be redeemed was to lead, if that is still known. */
  async returnPathOf({ id }: Application, code: string): Promise<string | undefined> {
    const where = { secretHash: digestOf(code), applicationId: id };
    return (await this.database.reader.findOneBy(GateSession, where))?.returnPath ?? undefined;
  }

  /** Whose session the cookie stands for at this application. Using it keeps that session alive. */
  verify(application: Application, secret: string): Promise<UserDetails | undefined> {
    return this.findSession({ secretHash: digestOf(secret), applicationId: application.id });
  }
}
