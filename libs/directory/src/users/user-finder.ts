import { Injectable } from '@nestjs/common';
import {
  type Condition,
  Database,
  findPage,
  isIn,
  type Listing,
  type Page,
  type SortKey,
  where,
} from '@rolebook/database';
import { keyOf, searchKeyOf } from '../fields/key.js';
import type { User } from '../model/user.entity.js';
import { RoleCatalogCache } from '../roles/role-catalog-cache.js';
import { SearchIndex } from './search-index.js';
import { containing, isGrantOfAny, grantsByRole, holding } from './user-conditions.js';
import { UserReader } from './user-reader.js';
import type { UserQuery } from './user.schemas.js';

interface Plan {
  listing: Listing;
  /** The search has a bounded cost, so it may run on the lane that authenticates requests. */
  isQuick: boolean;
}

const SORT_KEYS: Record<string, SortKey> = {
  username: { column: 'u.username_key', unique: true },
  email: { column: 'u.email_key', nullable: true },
  lastName: { column: 'u.last_name_key', nullable: true },
  createdAt: { column: 'u.created_at' },
};
const SEARCHED_USERS = 'user_search CROSS JOIN users u ON u.id = user_search.rowid';

/** Up to this many matches are fetched and sorted. More are found sooner by walking the order. */
const FEW = 500;

/** Chooses, for each kind of filter, a query whose cost does not grow with the directory. */
@Injectable()
export class UserFinder {
  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
    private readonly index: SearchIndex,
    private readonly reader: UserReader,
  ) {}

  /** `holdersOf` narrows the users to those who are granted any of these roles. */
  async find(query: UserQuery, holdersOf?: number[]): Promise<Page<User>> {
    const memberships = holdersOf ? [holdersOf] : [];
    if (query.role) memberships.push(await this.roleIdsIn(query.role));
    const { listing, isQuick } = await this.plan(query, memberships);
    const { reader, scanner } = this.database;
    const page = await findPage(isQuick ? reader : scanner, listing, query);
    return { ...page, items: await this.reader.byIds(page.items) };
  }

  private async plan(query: UserQuery, memberships: number[][]): Promise<Plan> {
    const exact = exactConditions(query);
    const conditions = [...exact, ...looseConditions(query), ...memberships.map(holding)];
    const everyone = { from: 'users u', id: 'u.id', conditions, sortKeys: SORT_KEYS };
    const isCounted = query.page !== undefined;
    if (exact.length > 0) return { listing: everyone, isQuick: true };
    if (conditions.length === 0) return { listing: everyone, isQuick: !isCounted };

    // An index gives the users who match a search, or have one role, in the order of their ids.
    const match = query.q ? await this.index.matching(searchKeyOf(query.q)) : undefined;
    const searched = match && {
      from: SEARCHED_USERS,
      id: 'user_search.rowid',
      conditions: [match, ...conditions],
    };
    const members = memberships.map((roleIds) => this.membersOf(roleIds));
    if (query.sort.startsWith('id,')) {
      if (searched) return { listing: searched, isQuick: false };
      const isOneRole = conditions.length === 1 && memberships[0]?.length === 1;
      if (isOneRole && members[0]) return { listing: members[0], isQuick: !isCounted };
    }
    for (const source of searched ? [searched] : members) {
      const ids = await this.idsIfFew(source);
      if (ids)
        return {
          listing: { ...everyone, conditions: [isIn('u.id', ids), ...conditions] },
          isQuick: true,
        };
    }
    return { listing: everyone, isQuick: false };
  }

  private membersOf(roleIds: number[]): Listing {
    return {
      from: grantsByRole(this.database.dialect),
      id: 'g.user_id',
      conditions: [isGrantOfAny(roleIds)],
    };
  }

  private async idsIfFew({ from, id, conditions }: Listing): Promise<number[] | undefined> {
    const [filter, ...values] = where(conditions);
    const sql = `SELECT ${id} AS id FROM ${from} ${filter} LIMIT ${FEW + 1}`;
    const rows = await this.database.scanner.query<{ id: number }[]>(sql, values);
    return rows.length <= FEW ? rows.map((row) => row.id) : undefined;
  }

  private async roleIdsIn(filter: string): Promise<number[]> {
    const role = (await this.catalogs.current()).byNameOrId(filter);
    return role ? [role.id] : [];
  }
}

function exactConditions({ username, email }: UserQuery): Condition[] {
  const conditions: Condition[] = [];
  if (username !== undefined) conditions.push(['u.username_key = ?', keyOf(username)]);
  if (email !== undefined) conditions.push(['u.email_key = ?', keyOf(email)]);
  return conditions;
}

function looseConditions({
  q,
  enabled,
  hasSecondFactor,
  notSeenSince,
  createdBefore,
}: UserQuery): Condition[] {
  const conditions: Condition[] = [];
  if (q) conditions.push(containing(q));
  if (enabled !== undefined) conditions.push(['u.enabled = ?', enabled ? 1 : 0]);
  if (hasSecondFactor !== undefined)
    conditions.push(['u.has_second_factor = ?', hasSecondFactor ? 1 : 0]);
  if (notSeenSince !== undefined)
    conditions.push(['COALESCE(u.last_seen_at, 0) < ?', notSeenSince]);
  if (createdBefore !== undefined) conditions.push(['u.created_at < ?', createdBefore]);
  return conditions;
}
