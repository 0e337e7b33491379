import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import {
  type Condition,
  Database,
  findEntityPage,
  isIn,
  type Page,
  pageRequest,
} from '@rolebook/database';
import {
  type Actor,
  fromTime,
  idIn,
  keyOf,
  policy,
  Refusal,
  term,
  untilTime,
} from '@rolebook/directory';
import { MoreThanOrEqual, type Repository } from 'typeorm';
import { z } from 'zod';
import { SignInLog } from './sign-in-log.js';
import { SignInStore } from './sign-in-store.js';
import { OUTCOMES, SignIn } from './sign-in.entity.js';

export const signInLogQuery = pageRequest(['at'], 'at,desc').safeExtend({
  user: term.optional().describe('The id or username of a user.'),
  application: term.optional().describe('The id or name of an application.'),
  outcome: z.enum(OUTCOMES).optional(),
  since: fromTime.optional().describe('From this time, or this day in UTC.'),
  until: untilTime.optional().describe('Up to and including this time, or this day in UTC.'),
});
export type SignInLogQuery = z.output<typeof signInLogQuery>;

const SELECT_BY_NAME = {
  user: 'SELECT id FROM users WHERE username_key = ?',
  application: 'SELECT id FROM applications WHERE name = ?',
};

/** The reading side of the sign-in log. */
@Injectable()
export class SignInsService {
  constructor(
    @InjectRepository(SignIn) private readonly signIns: Repository<SignIn>,
    private readonly database: Database,
    private readonly log: SignInLog,
    private readonly store: SignInStore,
  ) {}

  async list(actor: Actor, query: SignInLogQuery): Promise<Page<SignIn>> {
    const { user, application, outcome, since, until } = query;
    await this.log.flush();
    const conditions: Condition[] = [];
    if (user) conditions.push(await this.about('user', user));
    if (application) conditions.push(await this.about('application', application));
    if (outcome) conditions.push(['outcome = ?', outcome]);
    if (since !== undefined) conditions.push(['at >= ?', since]);
    if (until !== undefined) conditions.push(['at <= ?', until]);
    return this.find(actor, conditions, query);
  }

  /** The newest entries, for a card. Its page waits only briefly for a database that is busy. */
  async latest(
    actor: Actor,
    size: number,
    type: 'user' | 'application',
    id: number,
  ): Promise<SignIn[]> {
    await this.database.bookkeep(this.log.flush());
    return (await this.find(actor, [[`${type}_id = ?`, id]], { size, sort: 'at,desc' })).items;
  }

  async get(actor: Actor, id: number): Promise<SignIn> {
    await this.log.flush();
    const entry = await this.signIns.findOneBy({ id, at: MoreThanOrEqual(this.store.keptSince()) });
    if (!entry || !policy.readSignIns(actor, entry.userId).allowed)
      throw Refusal.notFound('sign-in');
    return entry;
  }

  private find(actor: Actor, filters: Condition[], query: SignInLogQuery): Promise<Page<SignIn>> {
    const conditions: Condition[] = [...filters, ['at >= ?', this.store.keptSince()]];
    if (!policy.readSignIns(actor, null).allowed) conditions.push(['user_id = ?', actor.id]);
    const listing = { from: 'sign_ins', id: 'id', conditions, sortKeys: { at: { column: 'at' } } };
    return findEntityPage(this.signIns, listing, query, this.database.scanner);
  }

  /** Digits may be an id or a name, and stand for both. */
  private async about(type: 'user' | 'application', filter: string): Promise<Condition> {
    const named = await this.database.reader.query<{ id: number }[]>(SELECT_BY_NAME[type], [
      keyOf(filter),
    ]);
    return isIn(`${type}_id`, [...named.map(({ id }) => id), idIn(filter) ?? []].flat());
  }
}
