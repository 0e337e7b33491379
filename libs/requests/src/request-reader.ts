import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import {
  type Condition,
  countRows,
  Database,
  findEntityPage,
  isIn,
  joined,
  type Page,
  type PageRequest,
  type Transaction,
} from '@rolebook/database';
import {
  type Actor,
  ADMIN,
  enforce,
  isGrantOfAny,
  Refusal,
  type Role,
  RoleCatalogCache,
  type RoleQuery,
  RolesService,
  type UserDetails,
  UserReader,
} from '@rolebook/directory';
import type { Repository } from 'typeorm';
import { AccessRequest, inState, type RequestCase } from './access-request.entity.js';
import { beApprover, canBeAskedFor, readAllRequests, readRequest } from './request-rules.js';
import type { RequestQuery } from './request.schemas.js';

@Injectable()
export class RequestReader {
  constructor(
    @InjectRepository(AccessRequest) private readonly requests: Repository<AccessRequest>,
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
    private readonly users: UserReader,
    private readonly roles: RolesService,
  ) {}

  /** The caller's own, and those that they may decide on or audit. */
  async list(actor: UserDetails, query: RequestQuery): Promise<Page<RequestCase>> {
    const conditions = query.state ? [inState(query.state)] : [];
    if (!readAllRequests(actor).allowed)
      conditions.push(joined([['user_id = ?', actor.id], decidedBy(actor)], 'OR'));
    return this.find(conditions, query);
  }

  /** Oldest first. */
  awaitingDecisionBy(actor: UserDetails, size: number): Promise<Page<RequestCase>> {
    return this.find([inState('pending'), ['user_id <> ?', actor.id], decidedBy(actor)], {
      size,
      sort: 'id,asc',
    });
  }

  /** For any role, or for one of these. */
  pendingOf(actor: UserDetails, size: number, roleIds?: number[]): Promise<Page<RequestCase>> {
    const forRoles = roleIds ? [isIn('role_id', roleIds)] : [];
    return this.find([inState('pending'), ['user_id = ?', actor.id], ...forRoles], {
      size,
      sort: 'id,desc',
    });
  }

  async hasPending(tx: Transaction, userId: number, roleId: number): Promise<boolean> {
    const conditions: Condition[] = [
      inState('pending', tx.now),
      ['user_id = ? AND role_id = ?', userId, roleId],
    ];
    return (await countRows(tx.manager, { from: 'access_requests', conditions })) > 0;
  }

  async get(actor: Actor, id: number): Promise<RequestCase> {
    const found = await this.load(id);
    enforce(readRequest(actor, found));
    return found;
  }

  /** Some usernames of those whom the person can remind: the approvers or, if there is none, the admins. */
  async decidersOf({ user, role }: RequestCase, limit: number): Promise<string[]> {
    const catalog = await this.catalogs.current();
    for (const roleId of [role.approvers?.id ?? ADMIN, ADMIN]) {
      const [isGranted, ...values] = isGrantOfAny([...catalog.givers(roleId)]);
      const deciders = await this.database.scanner.query<{ username: string }[]>(
        `SELECT DISTINCT u.username FROM grants g JOIN users u ON u.id = g.user_id
         WHERE ${isGranted} AND u.enabled = 1 AND u.id <> ? LIMIT ${limit}`,
        [...values, user.id],
      );
      if (deciders.length > 0) return deciders.map(({ username }) => username).toSorted();
    }
    return [];
  }

  /** Open to anyone signed in, unlike the other roles. */
  async askableRoles({ catalog }: UserDetails, query: RoleQuery): Promise<Page<Role>> {
    return this.roles.find(
      query,
      isIn(
        'id',
        catalog.roles.filter(canBeAskedFor).map(({ id }) => id),
      ),
    );
  }

  async load(id: number, tx?: Transaction): Promise<RequestCase> {
    const [found] = await this.casesOf(
      await (tx?.manager ?? this.requests.manager).findBy(AccessRequest, { id }),
      tx,
    );
    if (!found) throw Refusal.notFound('request');
    return found;
  }

  private async find(conditions: Condition[], request: PageRequest): Promise<Page<RequestCase>> {
    const listing = { from: 'access_requests', id: 'id', conditions };
    const page = await findEntityPage(this.requests, listing, request, this.database.scanner);
    return { ...page, items: await this.casesOf(page.items) };
  }

  private async casesOf(requests: AccessRequest[], tx?: Transaction): Promise<RequestCase[]> {
    if (requests.length === 0) return [];
    const users = await this.users.byIds(
      requests.map(({ userId }) => userId),
      tx,
    );
    const catalog = await (tx ? this.catalogs.within(tx) : this.catalogs.current());
    return requests.flatMap((request) => {
      const [user, role] = [
        users.find(({ id }) => id === request.userId),
        catalog.byId(request.roleId),
      ];
      return user && role ? [{ request, user, role }] : [];
    });
  }
}

function decidedBy(actor: UserDetails): Condition {
  return isIn(
    'role_id',
    actor.catalog.roles.filter((role) => beApprover(actor, role).allowed).map(({ id }) => id),
  );
}
