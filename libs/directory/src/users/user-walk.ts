import { Injectable } from '@nestjs/common';
import { type Condition, Database, where } from '@rolebook/database';
import type { User } from '../model/user.entity.js';
import { isGrantOfAny, grantsByRole } from './user-conditions.js';
import { UserReader } from './user-reader.js';

const IDS_AT_ONCE = 1000;
const USERS_AT_ONCE = 32;

/** A value in a column of `users` that has an index. */
export type IndexedValue = [column: 'id' | 'role_id' | 'uid_number' | 'gid_number', value: number];

/** Reads any number of enabled users in batches, and searches beside the lane that checks use. */
@Injectable()
export class UserWalk {
  constructor(
    private readonly database: Database,
    private readonly reader: UserReader,
  ) {}

  /** In the order of their ids. The conditions are on the users `u`. */
  async *where(conditions: readonly Condition[], afterId: number): AsyncGenerator<User[]> {
    for await (const rows of this.rows<{ id: number }>(
      'FROM users u',
      'u.id',
      conditions,
      afterId,
    )) {
      yield* this.load(rows.map(({ id }) => id));
    }
  }

  /**
   * The users who have any of the values, in the order of their ids. Each value is one indexed
   * read.
   */
  async *having(values: readonly IndexedValue[], afterId: number): AsyncGenerator<User[]> {
    let ids: number[] = [];
    do {
      const found = new Set<number>();
      for (const [column, value] of values) {
        const rows = await this.database.reader.query<{ id: number }[]>(
          `SELECT id FROM users WHERE ${column} = ? AND id > ? ORDER BY id LIMIT ${IDS_AT_ONCE}`,
          [value, ids.at(-1) ?? afterId],
        );
        for (const { id } of rows) found.add(id);
      }
      ids = [...found].toSorted((a, b) => a - b).slice(0, IDS_AT_ONCE);
      yield* this.load(ids);
    } while (ids.length === IDS_AT_ONCE);
  }

  /** The usernames of those who are granted any of the roles, each once. */
  async *holders(roleIds: Iterable<number>): AsyncGenerator<string[]> {
    const seen = new Set<number>();
    const source = `, u.username FROM ${grantsByRole(this.database.dialect)} CROSS JOIN users u ON u.id = g.user_id`;
    for (const roleId of roleIds) {
      for await (const rows of this.rows<{ id: number; username: string }>(
        source,
        'g.user_id',
        [isGrantOfAny([roleId])],
        0,
      )) {
        yield rows
          .filter(({ id }) => !seen.has(id) && seen.add(id))
          .map(({ username }) => username);
      }
    }
  }

  private async *load(ids: readonly number[]): AsyncGenerator<User[]> {
    for (let n = 0; n < ids.length; n += USERS_AT_ONCE) {
      const users = await this.reader.byIds(ids.slice(n, n + USERS_AT_ONCE));
      yield users.filter(({ enabled }) => enabled);
    }
  }

  /** `source` follows the id in the list of columns. */
  private async *rows<Row extends { id: number }>(
    source: string,
    id: string,
    conditions: readonly Condition[],
    afterId: number,
  ): AsyncGenerator<Row[]> {
    let rows: Row[] = [];
    do {
      const [filter, ...values] = where([
        ...conditions,
        ['u.enabled = 1'],
        [`${id} > ?`, rows.at(-1)?.id ?? afterId],
      ]);
      rows = await this.database.scanner.query(
        `SELECT ${id} AS id ${source} ${filter} ORDER BY ${id} LIMIT ${IDS_AT_ONCE}`,
        values,
      );
      yield rows;
    } while (rows.length === IDS_AT_ONCE);
  }
}
