import { Injectable } from '@nestjs/common';
import { insertMany, type Transaction } from '@rolebook/database';
import type { FreshActor } from '../access/fresh-actor.js';
import { AuditTrail } from '../audit/audit-trail.js';
import { roleEvent } from '../audit/role-events.js';
import { keyOf, searchTextOf } from '../fields/key.js';
import { archiveRole, noteNewRoles } from '../history/archive.js';
import { RoleInclusion } from '../model/role-inclusion.entity.js';
import { Role } from '../model/role.entity.js';
import { ROLE_REVISION } from './role-catalog-cache.js';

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

  async update(tx: Transaction, actor: FreshActor, before: Role, after: Role): Promise<void> {
    const event = roleEvent('role.updated', after, before, after);
    if (Object.keys(event.changes).length === 0) return;
    tx.next(ROLE_REVISION);
    const { id, ...columns } = roleColumns(after);
    await tx.manager.update(Role, { id }, columns);
    await tx.manager.delete(RoleInclusion, { roleId: id });
    await insertMany(tx.manager, RoleInclusion, inclusionsOf(after));
    await archiveRole(tx, before);
    await this.audit.record(tx, actor, [event]);
  }

  async remove(tx: Transaction, actor: FreshActor, role: Role): Promise<void> {
    tx.next(ROLE_REVISION);
    await tx.manager.delete(Role, { id: role.id });
    await archiveRole(tx, role);
    await this.audit.record(tx, actor, [roleEvent('role.deleted', role, role, undefined)]);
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
