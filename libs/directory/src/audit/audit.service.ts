import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import {
  type Condition,
  Database,
  findEntityPage,
  isIn,
  type Page,
  type PageRequest,
} from '@rolebook/database';
import { Repository } from 'typeorm';
import type { Actor } from '../access/actor.js';
import { enforce } from '../access/decision.js';
import * as policy from '../access/policy.js';
import { keyOf } from '../fields/key.js';
import { idIn } from '../fields/query.js';
import { Refusal } from '../refusals/refusal.js';
import { AuditEvent } from './audit-event.entity.js';
import type { AuditQuery } from './audit.schemas.js';

const SELECT_BY_NAME = {
  user: 'SELECT id FROM users WHERE username_key = ?',
  role: 'SELECT id FROM roles WHERE name_key = ?',
};
const MAX_NAMESAKES = 100;

/** By id. */
export type AuditSubject = { user?: number; role?: number };

@Injectable()
export class AuditService {
  constructor(
    @InjectRepository(AuditEvent) private readonly events: Repository<AuditEvent>,
    private readonly database: Database,
  ) {}

  async list(actor: Actor, query: AuditQuery): Promise<Page<AuditEvent>> {
    enforce(policy.hold(actor, 'audit:read'));
    return this.find(await this.conditionsOf(query), query);
  }

  /** The newest events: of all, or about one user or role. */
  async latest(actor: Actor, size: number, { user, role }: AuditSubject): Promise<AuditEvent[]> {
    enforce(policy.hold(actor, 'audit:read'));
    const conditions = [...(user ? aboutUsers([user]) : []), ...(role ? aboutRoles([role]) : [])];
    return (await this.find(conditions, { size, sort: 'id,desc' })).items;
  }

  async get(actor: Actor, id: number): Promise<AuditEvent> {
    enforce(policy.hold(actor, 'audit:read'));
    const event = await this.events.findOneBy({ id });
    if (!event) throw Refusal.notFound('event');
    return event;
  }

  private find(conditions: Condition[], request: PageRequest): Promise<Page<AuditEvent>> {
    const listing = { from: 'audit_events', id: 'id', conditions };
    return findEntityPage(this.events, listing, request, this.database.scanner);
  }

  private async conditionsOf({
    actor,
    user,
    role,
    since,
    until,
  }: AuditQuery): Promise<Condition[]> {
    const conditions: Condition[] = [];
    // No username has a colon; the names under which Rolebook itself acts do.
    if (actor?.includes(':')) conditions.push(['actor_id IS NULL AND actor_name = ?', actor]);
    else if (actor) conditions.push(isIn('actor_id', await this.idsOf('user', actor)));
    if (user) conditions.push(...aboutUsers(await this.idsOf('user', user)));
    if (role) conditions.push(...aboutRoles(await this.idsOf('role', role)));
    if (since !== undefined) conditions.push(['at >= ?', since]);
    if (until !== undefined) conditions.push(['at <= ?', until]);
    return conditions;
  }

  /**
   * A name stands for whoever has it now, and for those who had it when they were deleted. Digits
   * may be an id or a name, and stand for both.
   */
  private async idsOf(type: 'user' | 'role', filter: string): Promise<number[]> {
    const rows = await this.database.reader.query<{ id: number }[]>(
      `${SELECT_BY_NAME[type]} UNION
      SELECT target_id FROM audit_events WHERE deleted_key = ? AND target_type = '${type}'
      ORDER BY id DESC LIMIT ${MAX_NAMESAKES}`,
      [keyOf(filter), keyOf(filter)],
    );
    return [...rows.map((row) => row.id), idIn(filter) ?? []].flat();
  }
}

function aboutUsers(ids: number[]): Condition[] {
  return [["target_type = 'user'"], isIn('target_id', ids)];
}

function aboutRoles(ids: number[]): Condition[] {
  const marks = ids.map((id) => `,${id},`);
  return [[marks.map(() => 'INSTR(role_ids, ?) > 0').join(' OR ') || '1 = 0', ...marks]];
}
