import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '@rolebook/database';
import { defineHook, Hooks } from '@rolebook/hooks';
import type { EntityManager } from 'typeorm';
import type { Actor } from '../access/actor.js';
import { enforce } from '../access/decision.js';
import { type FreshActor, withFreshActor } from '../access/fresh-actor.js';
import * as policy from '../access/policy.js';
import { isBuiltIn } from '../model/built-in-roles.js';
import { isLive } from '../model/grant.entity.js';
import type { RoleCatalog } from '../model/role-catalog.js';
import { type Role, roleVersion } from '../model/role.entity.js';
import type { User } from '../model/user.entity.js';
import type { Phrase } from '../refusals/reason.js';
import { Refusal } from '../refusals/refusal.js';
import { type ExpectedVersions, requireVersion } from '../refusals/version.js';
import { RoleCatalogCache } from '../roles/role-catalog-cache.js';
import { RoleWriter } from '../roles/role-writer.js';
import type { RemovalQuery } from '../roles/role.schemas.js';
import { UserEditor } from '../users/user-editor.js';
import { withoutGrant } from '../users/user-edits.js';
import { UserReader } from '../users/user-reader.js';

/**
 * Marks a method that lists what would change its meaning without a role, such as "the application
 * wiki". A role that anything names cannot be deleted.
 */
export const NamesRole = defineHook<
  [manager: EntityManager, catalog: RoleCatalog, roleId: number],
  Promise<Phrase[]>
>();

export interface RemovalImpact {
  members: number;
  /** The members who have no other role. */
  soleMembers: number;
  includers: readonly Role[];
  /** The roles that could no longer be asked for. */
  approvesFor: readonly Role[];
}

const BATCH_SIZE = 500;

@Injectable()
export class RoleRemoval {
  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
    private readonly writer: RoleWriter,
    private readonly hooks: Hooks,
    private readonly users: UserReader,
    private readonly userWriter: UserEditor,
  ) {}

  async impact(actor: Actor, id: number): Promise<RemovalImpact> {
    enforce(policy.administer(actor));
    return impactOf(this.database.scanner, await this.catalogs.current(), id, Date.now());
  }

  async remove(
    caller: Actor,
    id: number,
    { members }: RemovalQuery,
    expected: ExpectedVersions,
  ): Promise<void> {
    await this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        enforce(policy.administer(actor));
        const role = (await this.catalogs.within(tx)).get(id);
        requireVersion(expected, roleVersion(role), 'role');
        await this.removeWithin(tx, actor, role, members);
      }),
    );
  }

  /** Deletes the role inside the caller's transaction. The caller has already asked the policy. */
  async removeWithin(
    tx: Transaction,
    actor: FreshActor,
    role: Role,
    members: RemovalQuery['members'],
  ): Promise<void> {
    const { id } = role;
    const catalog = await this.catalogs.within(tx);
    if (isBuiltIn(role)) {
      throw new Refusal('conflict', { code: 'built-in-role', role: role.name });
    }
    const dependents = (await this.hooks.call(NamesRole, tx.manager, catalog, role.id)).flat();
    if (dependents.length > 0)
      throw new Refusal('conflict', { code: 'role-has-dependents', role: role.name, dependents });
    if (!members) requireUnused(role, await impactOf(tx.manager, catalog, id, tx.now));
    await this.release(tx, actor, catalog, id, members === 'delete');
    const remaining = catalog.with([], [id]);
    const others = new Set([...catalog.directIncludersOf(id), ...catalog.withApprovers(id)]);
    const updates = [...others].map((before) => ({ before, after: remaining.get(before.id) }));
    await this.writer.update(tx, actor, updates);
    await this.writer.remove(tx, actor, [role]);
  }

  private async release(
    tx: Transaction,
    actor: FreshActor,
    catalog: RoleCatalog,
    roleId: number,
    deletesSoleMembers: boolean,
  ): Promise<void> {
    const isDeleted = (user: User): boolean => deletesSoleMembers && user.grants.length === 1;
    for (;;) {
      const rows = await tx.manager.query<{ id: number }[]>(
        `SELECT user_id AS id FROM grants g WHERE role_id = ? AND ${isLive('g')} LIMIT ${BATCH_SIZE}`,
        [roleId, tx.now],
      );
      if (rows.length === 0) return;
      const users = await this.users.byIds(
        rows.map((row) => row.id),
        tx,
      );
      await this.userWriter.remove(tx, actor, users.filter(isDeleted));
      const updates = users
        .filter((user) => !isDeleted(user))
        .map((before) => ({ before, after: withoutGrant(before, roleId, catalog) }));
      await this.userWriter.update(tx, actor, updates);
    }
  }
}

async function impactOf(
  manager: EntityManager,
  catalog: RoleCatalog,
  id: number,
  now: number,
): Promise<RemovalImpact> {
  const [counts] = await manager.query<[Pick<RemovalImpact, 'members' | 'soleMembers'>]>(
    `SELECT COUNT(*) AS members, COUNT(CASE WHEN NOT EXISTS (
        SELECT 1 FROM grants other
        WHERE other.user_id = g.user_id AND other.role_id <> g.role_id AND ${isLive('other')}
      ) THEN 1 END) AS soleMembers
    FROM grants g WHERE g.role_id = ? AND ${isLive('g')}`,
    [now, id, now],
  );
  return {
    ...counts,
    includers: catalog.directIncludersOf(id),
    approvesFor: catalog.withApprovers(id),
  };
}

function requireUnused(role: Role, { members, includers, approvesFor }: RemovalImpact): void {
  const variant =
    `${members > 0 ? '+members' : ''}${includers.length > 0 ? '+includers' : ''}${approvesFor.length > 0 ? '+approvals' : ''}` as const;
  if (variant === '') return;
  throw new Refusal('conflict', {
    code: 'role-in-use',
    variant,
    role: role.name,
    count: members,
    includers: includers.map(({ name }) => name),
    approvesFor: approvesFor.map(({ name }) => name),
  });
}
