import { Injectable } from '@nestjs/common';
import { insertMany, type Transaction } from '@rolebook/database';
import type { FreshActor } from '../access/fresh-actor.js';
import type { AuditEntry } from '../audit/audit-entry.js';
import { AuditTrail } from '../audit/audit-trail.js';
import { roleEvent } from '../audit/role-events.js';
import { keyOf, searchTextOf } from '../fields/key.js';
import { archiveRole, noteNewRoles, takeGrants } from '../history/archive.js';
import { RoleInclusion } from '../model/role-inclusion.entity.js';
import { Role } from '../model/role.entity.js';
import { ROLE_REVISION } from './role-catalog-cache.js';

interface RoleUpdate {
  before: Role;
  after: Role;
}

/** Every write to a role goes through here, so each is audited and advances the revision. */
@Injectable()
export class RoleWriter {
  constructor(private readonly audit: AuditTrail) {}

  async insert(tx: Transaction, actor: FreshActor, roles: readonly Role[]): Promise<void> {
    if (roles.length === 0 || tx.isDryRun) return;
    tx.next(ROLE_REVISION);
    await insertMany(tx.manager, Role, roles.map(roleColumns));
    await insertMany(tx.manager, RoleInclusion, roles.flatMap(inclusionsOf));
    await noteNewRoles(tx, roles);
    await this.audit.record(
      tx,
      actor,
      roles.map((role) => roleEvent('role.created', role, undefined, role)),
    );
  }

  /** Skips the roles that have not changed. */
  async update(tx: Transaction, actor: FreshActor, updates: readonly RoleUpdate[]): Promise<void> {
    const events: AuditEntry[] = [];
    for (const { before, after } of updates) {
      const event = roleEvent('role.updated', after, before, after);
      if (Object.keys(event.changes).length === 0) continue;
      const { id, ...columns } = roleColumns(after);
      await tx.manager.update(Role, { id }, columns);
      await tx.manager.delete(RoleInclusion, { roleId: id });
      await insertMany(tx.manager, RoleInclusion, inclusionsOf(after));
      await archiveRole(tx, before);
      events.push(event);
    }
    if (events.length === 0) return;
    tx.next(ROLE_REVISION);
    await this.audit.record(tx, actor, events);
  }

  /** No one may hold the roles any more, and no role that stays may include one. */
  async remove(tx: Transaction, actor: FreshActor, roles: readonly Role[]): Promise<void> {
    if (roles.length === 0) return;
    tx.next(ROLE_REVISION);
    for (const { id } of roles) await tx.manager.delete(RoleInclusion, { roleId: id });
    for (const role of roles) {
      // What is left of its grants has expired.
      await takeGrants(tx, ['role_id = ?', role.id]);
      await tx.manager.delete(Role, { id: role.id });
      await archiveRole(tx, role);
    }
    await this.audit.record(
      tx,
      actor,
      roles.map((role) => roleEvent('role.deleted', role, role, undefined)),
    );
  }
}

function roleColumns({
  includes: _includes,
  approvers,
  ...role
}: Role): Omit<Role, 'includes' | 'approvers'> {
  const { name, description, groupName } = role;
  return {
    ...role,
    approversId: approvers?.id ?? null,
    nameKey: keyOf(name),
    groupNameKey: groupName && keyOf(groupName),
    searchText: searchTextOf(name, description),
  };
}

function inclusionsOf(role: Role): RoleInclusion[] {
  return role.includes.map((included) => ({ roleId: role.id, includedRoleId: included.id }));
}
