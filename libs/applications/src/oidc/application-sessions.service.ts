import { Injectable } from '@nestjs/common';
import {
  type Condition,
  Database,
  findPage,
  isIn,
  type Page,
  type PageRequest,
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
import { IsNull, MoreThan, Not } from 'typeorm';
import { ApplicationCatalog } from '../registry/application-catalog.js';
import type { Application } from '../registry/application.entity.js';
import { ApplicationSession } from './application-session.entity.js';
import { SessionEndings } from './session-endings.js';

export interface OwnedApplicationSession {
  owner: User;
  session: ApplicationSession;
  application: Application;
}

/** A user's live application sessions, for them or for whoever manages them. */
@Injectable()
export class ApplicationSessionsService {
  constructor(
    private readonly database: Database,
    private readonly users: UserReader,
    private readonly applications: ApplicationCatalog,
    private readonly endings: SessionEndings,
    private readonly audit: AuditTrail,
  ) {}

  async list(
    actor: Actor,
    ownerId: number,
    query: PageRequest,
  ): Promise<Page<OwnedApplicationSession>> {
    const live = await this.liveOf(actor, await this.users.get(ownerId));
    const conditions: Condition[] = [
      ['user_id = ?', ownerId],
      isIn('created_at', [...live.keys()]),
    ];
    const page = await findPage(
      this.database.reader,
      { from: 'oidc_grants', id: 'created_at', conditions },
      query,
    );
    return { ...page, items: page.items.flatMap((id) => live.get(id) ?? []) };
  }

  async get(actor: Actor, ownerId: number, id: number): Promise<OwnedApplicationSession> {
    const found = (await this.liveOf(actor, await this.users.get(ownerId))).get(id);
    if (!found) throw Refusal.notFound('session');
    return found;
  }

  end(caller: Actor, ownerId: number, id: number): Promise<void> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        const { owner, application } = await this.get(actor, ownerId, id);
        enforce(policy.revokeCredentials(actor, owner));
        await this.endings.end(tx, ['user_id = ? AND created_at = ?', ownerId, id]);
        const changes = changesBetween({ application: application.name, sessionId: id }, undefined);
        await this.audit.record(tx, actor, [
          { action: 'session.ended', target: userTarget(owner), changes },
        ]);
      }),
    );
  }

  /** By id. One whose code was never redeemed is no sign-in. */
  private async liveOf(actor: Actor, owner: User): Promise<Map<number, OwnedApplicationSession>> {
    enforce(policy.readCredentials(actor, owner));
    const applications = await this.applications.all();
    const sessions = await this.database.reader.findBy(ApplicationSession, {
      userId: owner.id,
      refreshedAt: Not(IsNull()),
      expiresAt: MoreThan(Date.now()),
    });
    return new Map(
      sessions.flatMap((session) => {
        const application = applications.find(({ id }) => id === session.applicationId);
        return application ? [[session.createdAt, { owner, session, application }]] : [];
      }),
    );
  }
}
