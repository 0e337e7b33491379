import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Transaction } from '@rolebook/database';
import { type RoleCatalog, SELECT_PACKED_GRANTS, unpackGrants } from '@rolebook/directory';
import { type AccessChange, EXAMPLES } from '../model/plan.js';
import {
  type Access,
  AccessDifference,
  type AccessModel,
  type Profile,
} from './access-difference.js';

const USERS_AT_ONCE = 2000;
const LONGEST_TURN_MS = 10;
const TYPES: readonly Access['type'][] = ['role', 'permission', 'application'];

const SELECT_USERS = `
  SELECT u.id, u.username, u.has_second_factor AS hasSecondFactor, ${SELECT_PACKED_GRANTS} AS grants
  FROM users u WHERE u.id > ? AND u.enabled = 1 ORDER BY u.id LIMIT ${USERS_AT_ONCE}`;

interface UserRow {
  id: number;
  username: string;
  hasSecondFactor: number;
  grants: string | null;
}

/** A number of users, and the first few of their names in alphabetical order. */
interface Tally {
  count: number;
  names: string[];
}

type Regranted = ReadonlyMap<number, readonly number[]>;

/**
 * Who gains and loses what, as an access review would tell before and after. The database must
 * still be in the state `before`. `regranted` has, for each user whose grants change, all the
 * roles that they will have a live grant of.
 */
export async function accessChanges(
  tx: Transaction,
  before: AccessModel,
  after: AccessModel,
  regranted: Regranted = new Map(),
): Promise<AccessChange[]> {
  const difference = new AccessDifference(before, after);
  if (regranted.size === 0 && difference.isEmpty()) return [];
  const tallies = new Map<Access, Record<'gained' | 'lost', Tally>>();
  let turnStart = performance.now();
  for await (const groups of usersByProfile(tx, before.catalog, regranted)) {
    for (const { profile, users } of groups) {
      const outcome = difference.of(profile);
      for (const side of ['gained', 'lost'] as const) {
        for (const access of outcome[side]) {
          const tally = tallies.get(access) ?? { gained: noOne(), lost: noOne() };
          tallies.set(access, tally);
          add(tally[side], users);
        }
      }
      if (performance.now() - turnStart < LONGEST_TURN_MS) continue;
      await nextTurn();
      turnStart = performance.now();
    }
  }
  return [...tallies]
    .map(([{ type, name }, { gained, lost }]) => ({
      type,
      name,
      gained: gained.count,
      lost: lost.count,
      examples: [...lost.names, ...gained.names],
    }))
    .toSorted(
      (a, b) => TYPES.indexOf(a.type) - TYPES.indexOf(b.type) || (a.name < b.name ? -1 : 1),
    );
}

/** The enabled users, a batch at a time. Those of a batch who are alike come as one group. */
async function* usersByProfile(
  { manager }: Transaction,
  catalog: RoleCatalog,
  regranted: Regranted,
): AsyncGenerator<Iterable<{ profile: Profile; users: Tally }>> {
  const now = Date.now();
  let rows: UserRow[] = [];
  do {
    rows = await manager.query(SELECT_USERS, [now, rows.at(-1)?.id ?? 0]);
    const groups = new Map<string, { profile: Profile; users: Tally }>();
    for (const { id, username, hasSecondFactor, grants } of rows) {
      const rolesBefore = unpackGrants(id, grants, catalog).map(({ roleId }) => roleId);
      const rolesAfter = regranted.get(id) ?? rolesBefore;
      const key = [rolesBefore, rolesAfter, hasSecondFactor].join(' ');
      const group = groups.get(key) ?? {
        profile: { rolesBefore, rolesAfter, hasSecondFactor: Boolean(hasSecondFactor) },
        users: noOne(),
      };
      groups.set(key, group);
      add(group.users, { count: 1, names: [username] });
    }
    yield groups.values();
  } while (rows.length === USERS_AT_ONCE);
}

function noOne(): Tally {
  return { count: 0, names: [] };
}

function add(tally: Tally, { count, names }: Tally): void {
  tally.count += count;
  for (const name of names) {
    const last = tally.names[EXAMPLES - 1];
    if (last === undefined || name < last)
      tally.names = [...tally.names, name].toSorted().slice(0, EXAMPLES);
  }
}
