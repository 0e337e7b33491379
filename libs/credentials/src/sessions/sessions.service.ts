import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import {
  type Condition,
  Database,
  findPage,
  isIn,
  type Page,
  type PageRequest,
  pageRequest,
} from '@rolebook/database';
import {
  type Actor,
  AuditTrail,
  changesBetween,
  enforce,
  policy,
  Refusal,
  type User,
  UserReader,
  userTarget,
  withFreshActor,
} from '@rolebook/directory';
import type { Repository } from 'typeorm';
import { SessionStore } from './session-store.js';
import { Session } from './session.entity.js';

export const sessionQuery = pageRequest();

export interface OwnedSession {
  owner: User;
  session: Session;
}

/** A user's live sessions, for them or for whoever manages them. */
@Injectable()
export class SessionsService {
  constructor(
    @InjectRepository(Session) private readonly sessions: Repository<Session>,
    private readonly database: Database,
    private readonly users: UserReader,
    private readonly store: SessionStore,
    private readonly audit: AuditTrail,
  ) {}

  async list(
    actor: Actor,
    ownerId: number,
    query: PageRequest,
  ): Promise<{ owner: User; page: Page<Session> }> {
    const owner = await this.users.get(ownerId);
    enforce(policy.readCredentials(actor, owner));
    const live = new Map(
      (await this.sessions.findBy(this.store.liveOf(ownerId))).map((session) => [
        session.id,
        session,
      ]),
    );
    const conditions: Condition[] = [['user_id = ?', ownerId], isIn('id', [...live.keys()])];
    const page = await findPage(
      this.database.reader,
      { from: 'sessions', id: 'id', conditions },
      query,
    );
    return { owner, page: { ...page, items: page.items.flatMap((id) => live.get(id) ?? []) } };
  }

  async get(actor: Actor, ownerId: number, id: number): Promise<OwnedSession> {
    const owner = await this.users.get(ownerId);
    enforce(policy.readCredentials(actor, owner));
    const session = await this.sessions.findOneBy({ ...this.store.liveOf(ownerId), id });
    if (!session) throw Refusal.notFound('session');
    return { owner, session };
  }

  end(caller: Actor, ownerId: number, id: number): Promise<void> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        const owner = await this.users.get(ownerId, tx);
        enforce(policy.revokeCredentials(actor, owner));
        const session = await tx.manager.findOneBy(Session, { ...this.store.liveOf(ownerId), id });
        if (!session) throw Refusal.notFound('session');
        await this.store.revoke(tx, session);
        const changes = changesBetween({ sessionId: id }, undefined);
        await this.audit.record(tx, actor, [
          { action: 'session.ended', target: userTarget(owner), changes },
        ]);
      }),
    );
  }

  /** Ends the caller's own session too, if it is one of them. */
  endAll(caller: Actor, ownerId: number): Promise<void> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        const owner = await this.users.get(ownerId, tx);
        enforce(policy.revokeCredentials(actor, owner));
        this.store.revokeAll(tx, ownerId);
        await this.audit.record(tx, actor, [
          { action: 'user.signed-out', target: userTarget(owner), changes: {} },
        ]);
      }),
    );
  }
}
