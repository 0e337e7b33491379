import { Injectable } from '@nestjs/common';
import {
  type Condition,
  Database,
  findPage,
  isIn,
  type Listing,
  type Page,
  type SortKey,
} from '@rolebook/database';
import { keyOf } from '../fields/key.js';
import { idIn } from '../fields/query.js';
import { RoleCatalogs } from '../roles/role-catalogs.js';
import { isLive } from './grant.entity.js';
import { UserReader } from './user-reader.js';
import type { User } from './user.entity.js';
import type { UserQuery } from './user.schemas.js';

const SORT_KEYS: Record<string, SortKey> = {
  username: { column: 'u.username_key', unique: true },
  email: { column: 'u.email_key', nullable: true },
  lastName: { column: 'u.last_name_key', nullable: true },
  createdAt: { column: 'u.created_at' },
};

/** Up to this many matches are fetched and sorted. More are found sooner by walking the order. */
const FEW = 500;
const TRIGRAM = 3;

/** Chooses, for each kind of filter, a query whose cost does not grow with the directory. */
@Injectable()
export class UserFinder {
  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogs,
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

  private async plan(
    query: UserQuery,
    memberships: number[][],
  ): Promise<{ listing: Listing; isQuick: boolean }> {
    const { q, username, email, enabled, sort, page } = query;
    const indexed: Condition[] = [];
    if (username !== undefined) indexed.push(['u.username_key = ?', keyOf(username)]);
    if (email !== undefined) indexed.push(['u.email_key = ?', keyOf(email)]);
    const scanned: Condition[] = [];
    if (q) scanned.push(['INSTR(u.search_text, ?) > 0', keyOf(q)]);
    if (enabled !== undefined) scanned.push(['u.enabled = ?', enabled ? 1 : 0]);

    const roleIds = memberships.flat();
    const isPlain = indexed.length + scanned.length === 0;
    if (isPlain && memberships.length === 1 && roleIds.length === 1 && sort.startsWith('id,')) {
      const conditions = [grantOf(roleIds)];
      return {
        listing: { from: 'grants g', id: 'g.user_id', conditions },
        isQuick: page === undefined,
      };
    }

    scanned.push(...memberships.map(holding));
    const candidates = indexed.length > 0 ? undefined : await this.fewCandidates(q, memberships);
    if (candidates) indexed.push(isIn('u.id', candidates));
    return {
      listing: {
        from: 'users u',
        id: 'u.id',
        conditions: [...indexed, ...scanned],
        sortKeys: SORT_KEYS,
      },
      isQuick: indexed.length > 0 || (scanned.length === 0 && page === undefined),
    };
  }

  private async fewCandidates(
    q: string | undefined,
    memberships: number[][],
  ): Promise<number[] | undefined> {
    const probes = memberships.map((roleIds): Condition => {
      const [condition, ...values] = grantOf(roleIds);
      return [`SELECT g.user_id AS id FROM grants g WHERE ${condition}`, ...values];
    });
    const text = keyOf(q ?? '');
    if (this.database.dialect === 'sqlite' && Array.from(text).length >= TRIGRAM) {
      const phrase = `"${text.replaceAll('"', '""')}"`;
      probes.unshift(['SELECT rowid AS id FROM user_search WHERE user_search MATCH ?', phrase]);
    }
    for (const [sql, ...values] of probes) {
      const rows = await this.database.scanner.query<{ id: number }[]>(
        `${sql} LIMIT ${FEW + 1}`,
        values,
      );
      if (rows.length <= FEW) return rows.map((row) => row.id);
    }
    return undefined;
  }

  private async roleIdsIn(filter: string): Promise<number[]> {
    const catalog = await this.catalogs.current();
    const role = catalog.byName(filter) ?? catalog.byId(idIn(filter) ?? 0);
    return role ? [role.id] : [];
  }
}

function grantOf(roleIds: number[]): Condition {
  const [isOfRole, ...values] = isIn('g.role_id', roleIds);
  return [`${isOfRole} AND ${isLive('g')}`, ...values, Date.now()];
}

/** A scalar subquery, since MySQL would turn EXISTS into a join and sort all the members. */
function holding(roleIds: number[]): Condition {
  const [condition, ...values] = grantOf(roleIds);
  return [
    `(SELECT 1 FROM grants g WHERE g.user_id = u.id AND ${condition} LIMIT 1) = 1`,
    ...values,
  ];
}
