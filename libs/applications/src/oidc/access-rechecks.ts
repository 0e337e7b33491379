import { Injectable } from '@nestjs/common';
import { type Found, UserDetailsService, type UserRow } from '@rolebook/credentials';
import {
  batchesOf,
  type Condition,
  Database,
  isIn,
  joined,
  type Transaction,
} from '@rolebook/database';
import { type AuditEntry, OnAudited, type UserDetails, userSubject } from '@rolebook/directory';
import { In, LessThanOrEqual } from 'typeorm';
import { ApplicationSession } from './application-session.entity.js';
import { BY_HOLDER, type Holder } from './holder.js';
import { ApplicationCatalog } from '../registry/application-catalog.js';
import type { Application } from '../registry/application.entity.js';
import { enter } from '../registry/entry.js';
import { lockSessions } from './lock-sessions.js';
import { LogoutOutbox } from '../logout/logout-outbox.js';
import { SessionEndings } from './session-endings.js';

const BATCH = 200;

/**
 * Ends the application sessions of those who have lost access. One change to a role can touch every
 * session, so its transaction only marks them as due. So does the clock, when a grant expires.
 */
@Injectable()
export class AccessRechecks {
  private readonly loadUser: (holder: Holder) => Promise<Found<UserRow> | undefined>;

  constructor(
    private readonly database: Database,
    private readonly applications: ApplicationCatalog,
    private readonly outbox: LogoutOutbox,
    private readonly endings: SessionEndings,
    details: UserDetailsService,
  ) {
    this.loadUser = details.loaderFor(BY_HOLDER);
  }

  @OnAudited()
  async mark(tx: Transaction, entries: readonly AuditEntry[]): Promise<void> {
    const touched = sessionsTouchedBy(entries);
    const recipients = touched.length > 0 ? await this.outbox.recipients(tx.manager) : [];
    if (recipients.length === 0) return;
    for (const condition of touched) {
      const [isMeant, ...values] = joined([condition, isIn('application_id', recipients)], 'AND');
      tx.defer(() =>
        tx.manager.query(`UPDATE oidc_grants SET recheck_at = 0 WHERE ${isMeant}`, values),
      );
    }
  }

  /** Returns false if no session was due. */
  async runBatch(): Promise<boolean> {
    if (
      !(await this.database.reader.existsBy(ApplicationSession, {
        recheckAt: LessThanOrEqual(Date.now()),
      }))
    )
      return false;
    // The write lock keeps users and roles as they are read here.
    await this.database.write(async (tx) => {
      const due = await lockSessions(tx, ['recheck_at <= ?', tx.now], BATCH);
      const [applications, users] = await Promise.all([
        this.applications.all(),
        Promise.all(due.map(({ userId, methods }) => this.loadUser({ userId, methods }))),
      ]);
      const idsByVerdict = new Map<Verdict, string[]>();
      for (const [n, session] of due.entries()) {
        const application = applications.find(({ id }) => id === session.applicationId);
        const verdict = verdictOn(session, users[n]?.user, application);
        if (verdict === 'lost') tx.touch(userSubject(session.userId));
        idsByVerdict.set(verdict, [...(idsByVerdict.get(verdict) ?? []), session.grantId]);
      }
      for (const [verdict, ids] of idsByVerdict) {
        if (verdict === 'lost') await this.endings.end(tx, isIn('grant_id', ids));
        else
          await tx.manager.update(ApplicationSession, { grantId: In(ids) }, { recheckAt: verdict });
      }
    });
    return true;
  }
}

/** Either access is lost, or this is when to look again. Null means only after a change. */
type Verdict = 'lost' | number | null;

function verdictOn(
  { toldRoleIds }: ApplicationSession,
  user: UserDetails | undefined,
  application: Application | undefined,
): Verdict {
  if (!application?.backchannelLogoutUri) return null;
  if (!user || !enter(user, application).allowed) return 'lost';
  const { authorities } = user;
  if (toldRoleIds?.some((id) => !authorities.hasRole(id))) return 'lost';
  return Number.isFinite(authorities.validUntil) ? authorities.validUntil : null;
}

function sessionsTouchedBy(entries: readonly AuditEntry[]): Condition[] {
  const targetsOf = (pattern: RegExp): number[] => [
    ...new Set(entries.flatMap(({ action, target }) => (pattern.test(action) && target.id) || [])),
  ];
  if (targetsOf(/^role\.(?:updated|deleted)$/).length > 0) return [['1 = 1']];
  return [
    ...[...batchesOf(targetsOf(/^grant\./))].map((ids) => isIn('user_id', ids)),
    ...targetsOf(/^application\.updated$/).map((id): Condition => ['application_id = ?', id]),
  ];
}
