import { Injectable } from '@nestjs/common';
import { batchesOf, isIn, type Transaction } from '@rolebook/database';
import {
  keyOf,
  Refusal,
  type Role,
  type RoleCatalog,
  soleHolder,
  type User,
  UserEditor,
  UserReader,
  type UserUpdate,
  withGrant,
  withoutGrant,
} from '@rolebook/directory';
import type { ItemOf } from '../model/document.js';
import { Faults } from './faults.js';

type Item = ItemOf<'roles'>;

/** The roles that one user is to get, and the ids of those that they are to lose. */
interface Moves {
  gained: Role[];
  lost: number[];
}

@Injectable()
export class WantedMembers {
  constructor(
    private readonly reader: UserReader,
    private readonly editor: UserEditor,
  ) {}

  /** The users whose grants change, by a role's `members` or because a role is deleted. */
  async of(
    tx: Transaction,
    catalog: RoleCatalog,
    items: readonly Item[],
    deleted: readonly Role[],
  ): Promise<UserUpdate[]> {
    const moves = new Map<number, Moves>();
    const movesOf = (userId: number): Moves => {
      const own = moves.get(userId) ?? { gained: [], lost: [] };
      moves.set(userId, own);
      return own;
    };
    const missing = await this.listedMembers(tx, catalog, items);
    for (const { userId, roleId } of await grantsOf(
      tx,
      [...missing.keys()],
      'AND expires_at IS NULL',
    ))
      if (!missing.get(roleId)?.delete(userId)) movesOf(userId).lost.push(roleId);
    for (const [roleId, userIds] of missing)
      for (const userId of userIds) movesOf(userId).gained.push(catalog.get(roleId));
    for (const { userId, roleId } of await grantsOf(
      tx,
      deleted.map(({ id }) => id),
    ))
      movesOf(userId).lost.push(roleId);

    const updates: UserUpdate[] = [];
    for (const ids of batchesOf([...moves.keys()])) {
      for (const before of await this.reader.byIds(ids, tx))
        updates.push({ before, after: moved(before, movesOf(before.id), catalog) });
    }
    return updates;
  }

  /** The ids of the wanted members, by the id of each role that lists some. */
  private async listedMembers(
    tx: Transaction,
    catalog: RoleCatalog,
    items: readonly Item[],
  ): Promise<Map<number, Set<number>>> {
    const keys = [...new Set(items.flatMap(({ members = [] }) => members.map(keyOf)))];
    const byUsername = await this.editor.holdersOf(tx, 'username', keys);
    const byEmail = await this.editor.holdersOf(
      tx,
      'email',
      keys.filter((key) => key.includes('@')),
    );
    const faults = new Faults();
    const listed = new Map<number, Set<number>>();
    for (const [n, { name, members }] of items.entries()) {
      const role = catalog.byName(name);
      if (!members || !role) continue;
      const ids = await faults.ofEach(`roles[${n}].members`, members, (user) => {
        const [username, email] = [byUsername.get(keyOf(user)), byEmail.get(keyOf(user))];
        if (username === undefined) throw Refusal.invalid('', { code: 'unknown-user', user });
        return soleHolder({ username, email }, '') ?? username;
      });
      listed.set(role.id, new Set(ids));
    }
    faults.refuseIfAny();
    return listed;
  }
}

async function grantsOf(
  { manager }: Transaction,
  roleIds: readonly number[],
  condition = '',
): Promise<{ userId: number; roleId: number }[]> {
  const found: { userId: number; roleId: number }[][] = [];
  for (const batch of batchesOf(roleIds)) {
    const [isOfRole, ...values] = isIn('role_id', batch);
    const select = `SELECT user_id AS userId, role_id AS roleId FROM grants WHERE ${isOfRole} ${condition}`;
    found.push(await manager.query(select, values));
  }
  return found.flat();
}

/** The gains come first, so that no one falls back to GUEST on the way. */
function moved(user: User, { gained, lost }: Moves, catalog: RoleCatalog): User {
  let next = user;
  try {
    for (const role of gained.toSorted((a, b) => (a.name < b.name ? -1 : 1)))
      next = withGrant(next, role, null, catalog);
    for (const roleId of lost) next = withoutGrant(next, roleId, catalog);
  } catch (error) {
    const [fault] = error instanceof Refusal ? error.faults : [];
    throw fault ? Refusal.invalid('roles', fault.reason) : error;
  }
  return next;
}
