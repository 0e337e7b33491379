import { Injectable } from '@nestjs/common';
import {
  type Condition,
  Database,
  findPage,
  isIn,
  type Listing,
  type Page,
  pageFrom,
  type PageRequest,
  throughIndex,
  unionOf,
  where,
} from '@rolebook/database';
import { type GrantTable, grantTablesAt, isEnabledAt } from './moment-sql.js';
import type { Moment } from './moments.js';

const ROLES_AT_ONCE = 50;
/** Up to this many grants of a role are fetched and sorted. More are found sooner by walking the users. */
const FEW = 200;

/** With `user`, for that one alone. */
export type HolderRequest = PageRequest & { user?: number };

export interface Wanted {
  /** The roles of which they were granted any. `everyone` can be asked only about the present. */
  givers: readonly number[] | 'everyone';
  /** Also only for the present, since the history knows no factors. */
  requiresSecondFactor?: boolean;
}

/** Finds the enabled users who were granted any of some roles, at a cost that goes by the page. */
@Injectable()
export class HolderFinder {
  constructor(private readonly database: Database) {}

  async find(
    { givers: roleIds, requiresSecondFactor }: Wanted,
    moment: Moment,
    request: HolderRequest,
  ): Promise<Page<number>> {
    if (roleIds === 'everyone')
      return findPage(this.database.scanner, everyUser(request, requiresSecondFactor), request);
    const only: Condition[] = request.user === undefined ? [] : [['g.user_id = ?', request.user]];
    if (requiresSecondFactor)
      only.push(['(SELECT u.has_second_factor FROM users u WHERE u.id = g.user_id) = 1']);
    if (request.page !== undefined)
      return findPage(this.database.scanner, everyHolder(roleIds, moment, only), request);
    const { size, sort, cursor } = request;
    const ascends = sort.endsWith('asc') !== (cursor?.side === 'before');
    const order = `${ascends ? 'ASC' : 'DESC'} LIMIT ${size + 1}`;
    const beyond: Condition[] = cursor ? [[`g.user_id ${ascends ? '>' : '<'} ?`, cursor.id]] : [];
    const ids = new Set<number>();
    for (const table of grantTablesAt(moment)) {
      for (let n = 0; n < roleIds.length; n += ROLES_AT_ONCE) {
        const sources = await this.sourcesFor(table, roleIds.slice(n, n + ROLES_AT_ONCE));
        // A page from each role, since no index gives the holders of several in order.
        const [union, ...values] = unionOf(
          sources.map(({ roleId, from }) => {
            const [filter, ...own] = where([
              ['g.role_id = ?', roleId],
              ...beyond,
              ...only,
              ...table.inForce,
              isEnabledAt(moment),
            ]);
            return [
              `SELECT g.user_id AS id FROM ${from} ${filter} ORDER BY g.user_id ${order}`,
              ...own,
            ];
          }),
        );
        for (const id of await this.idsIn([`${union} ORDER BY id ${order}`, ...values]))
          ids.add(id);
      }
    }
    const found = [...ids].toSorted((a, b) => (ascends ? a - b : b - a));
    return pageFrom(
      found.map((id) => ({ id, sort_key: id })),
      request,
    );
  }

  /** Of a large role, few grants may be from the time in question. Walking its users would then pass all the others. */
  private async sourcesFor(
    { name, byTime }: GrantTable,
    roleIds: number[],
  ): Promise<{ roleId: number; from: string }[]> {
    const through = (index: string): string =>
      throughIndex(this.database.dialect, name, 'g', index);
    if (!byTime) return roleIds.map((roleId) => ({ roleId, from: through('by_role') }));
    const [condition, ...values] = byTime.condition;
    const probe = `SELECT g.role_id AS id FROM ${through(byTime.index)} WHERE g.role_id = ? AND ${condition} LIMIT 1 OFFSET ${FEW}`;
    const crowded = await this.idsIn(unionOf(roleIds.map((roleId) => [probe, roleId, ...values])));
    return roleIds.map((roleId) => ({
      roleId,
      from: through(crowded.includes(roleId) ? 'by_role' : byTime.index),
    }));
  }

  private async idsIn([sql, ...values]: Condition): Promise<number[]> {
    return (await this.database.scanner.query<{ id: number }[]>(sql, values)).map(({ id }) => id);
  }
}

function everyUser({ user }: HolderRequest, requiresSecondFactor = false): Listing {
  const conditions: Condition[] = [['enabled = 1']];
  if (requiresSecondFactor) conditions.push(['has_second_factor = 1']);
  if (user !== undefined) conditions.push(['id = ?', user]);
  return { from: 'users', id: 'id', conditions };
}

/** For a numbered page, which has to count them all. */
function everyHolder(roleIds: readonly number[], moment: Moment, only: Condition[]): Listing {
  const [union, ...values] = unionOf(
    grantTablesAt(moment).map(({ name, inForce }) => {
      const [filter, ...own] = where([
        isIn('g.role_id', roleIds),
        ...only,
        ...inForce,
        isEnabledAt(moment),
      ]);
      return [`SELECT DISTINCT g.user_id AS id FROM ${name} g ${filter}`, ...own];
    }),
  );
  return { from: `(${union}) AS holders`, fromValues: values, id: 'id', conditions: [] };
}
