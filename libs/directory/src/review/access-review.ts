import { Injectable } from '@nestjs/common';
import { type Cursor, Database, decodeCursor, isIn, type Page, where } from '@rolebook/database';
import type { Actor } from '../access/actor.js';
import { Authorities } from '../access/authorities.js';
import { all, enforce } from '../access/decision.js';
import * as policy from '../access/policy.js';
import { GRANT_COLUMNS, type StoredGrant } from '../history/archive.js';
import { Refusal } from '../refusals/refusal.js';
import { HolderFinder, type HolderRequest } from './holder-finder.js';
import { grantTablesAt, userColumnAt } from './moment-sql.js';
import { type Moment, Moments } from './moments.js';
import type { AccessQuery } from './review.schemas.js';
import { type EntryTerms, type Explanation, type Subject, subjectOf } from './subjects.js';

export interface Holder extends Explanation {
  user: { id: number; username: string };
  /** The first role of `via`. */
  grantedRoleId: number | undefined;
}

/** A user at a moment, who may have been deleted since. */
export interface Standing {
  user: Holder['user'];
  authorities: Authorities;
}

const WALKED_AT_ONCE = 200;

/** Who can do what, and why: now, or at a past instant. */
@Injectable()
export class AccessReview {
  constructor(
    private readonly database: Database,
    private readonly moments: Moments,
    private readonly finder: HolderFinder,
  ) {}

  /** `terms` are those of the application that the query names, if there is one. */
  async holders(actor: Actor, query: AccessQuery, terms?: EntryTerms): Promise<Page<Holder>> {
    const moment = await this.momentFor(actor, query);
    return this.pageOf(subjectOf(query, moment.catalog, terms), moment, query);
  }

  /** Every holder, a page at a time. Any refusal is thrown before the first page. */
  async allHolders(
    actor: Actor,
    query: AccessQuery,
    terms?: EntryTerms,
  ): Promise<AsyncIterable<Holder[]>> {
    const moment = await this.momentFor(actor, query);
    return this.walk(subjectOf(query, moment.catalog, terms), moment, query.user);
  }

  async standingOf(actor: Actor, userId: number, at: number | undefined): Promise<Standing> {
    enforce(all(policy.beSelfOrHold(actor, userId, 'users:read'), policy.askAbout(actor, at)));
    const [standing] = await this.standings([userId], await this.moments.at(at));
    if (!standing) throw Refusal.notFound(at === undefined ? 'user' : 'past-user');
    return standing;
  }

  private momentFor(actor: Actor, { at }: AccessQuery): Promise<Moment> {
    enforce(all(policy.hold(actor, 'users:read'), policy.askAbout(actor, at)));
    return this.moments.at(at);
  }

  private async *walk(subject: Subject, moment: Moment, user?: number): AsyncGenerator<Holder[]> {
    let cursor: Cursor | undefined;
    do {
      const { items, next } = await this.pageOf(subject, moment, {
        size: WALKED_AT_ONCE,
        sort: 'id,asc',
        cursor,
        user,
      });
      yield items;
      cursor = next && decodeCursor(next.cursor);
    } while (cursor);
  }

  private async pageOf(
    subject: Subject,
    moment: Moment,
    request: HolderRequest,
  ): Promise<Page<Holder>> {
    const page = await this.finder.find(subject, moment, request);
    const items = (await this.standings(page.items, moment)).flatMap(({ user, authorities }) => {
      const why = subject.explain(authorities);
      if (!why) return [];
      const { via, expiresAt } = why;
      return [{ user, via, expiresAt, grantedRoleId: moment.catalog.byName(via[0] ?? '')?.id }];
    });
    return { ...page, items };
  }

  /** In the order of the ids, without those who did not exist. */
  private async standings(ids: readonly number[], moment: Moment): Promise<Standing[]> {
    const [username, ...named] = userColumnAt('username', moment);
    let rows: (StoredGrant & { username: string })[] = [];
    for (const { name, inForce } of grantTablesAt(moment)) {
      const [filter, ...values] = where([isIn('g.user_id', ids), ...inForce]);
      const select = `SELECT ${GRANT_COLUMNS}, ${username} AS username FROM ${name} g ${filter}`;
      rows = rows.concat(await this.database.reader.query(select, [...named, ...values]));
    }
    const byUser = new Map<number, typeof rows>(ids.map((id) => [id, []]));
    for (const row of rows.toSorted((a, b) => a.ordinal - b.ordinal))
      byUser.get(row.userId)?.push(row);
    return ids.flatMap((id) => {
      const own = byUser.get(id) ?? [];
      const grants = own.flatMap(({ roleId, expiresAt }) => {
        const role = moment.catalog.byId(roleId);
        return role ? [{ role, expiresAt }] : [];
      });
      return own[0]
        ? [{ user: { id, username: own[0].username }, authorities: Authorities.of(grants) }]
        : [];
    });
  }
}
