import { requireVisible } from '../fields/invisible.js';
import { isBuiltIn } from '../model/built-in-roles.js';
import type { Role } from '../model/role.entity.js';
import type { Reason } from '../refusals/reason.js';
import { Refusal } from '../refusals/refusal.js';
import type { RoleResolver } from './role-resolver.js';
import type { RoleRef } from './role.fields.js';
import type { RolePatch } from './role.schemas.js';

/** The role with the patch applied, if that keeps the rules for names and inclusions. */
export function editedRole(role: Role, patch: RolePatch, resolver: RoleResolver): Role {
  const { name = role.name, description = role.description, permissions, includes } = patch;
  if (name !== role.name && isBuiltIn(role)) {
    throw conflict('name', { code: 'built-in-name' });
  }
  if (name !== role.name) requireVisible(name, 'name');
  requireFreeName(name, resolver, role);
  return {
    id: role.id,
    name,
    description,
    requiresSecondFactor: patch.requiresSecondFactor ?? role.requiresSecondFactor,
    provisioned: patch.provisioned ?? role.provisioned,
    externalId: patch.externalId === undefined ? role.externalId : patch.externalId,
    approvers:
      patch.approvers === undefined
        ? role.approvers
        : patch.approvers && resolver.existing(patch.approvers, 'approvers'),
    maxHours: patch.maxHours ?? role.maxHours,
    groupName: name === role.name ? role.groupName : null,
    permissions: permissions === undefined ? role.permissions : (permissions ?? []),
    includes: includes === undefined ? role.includes : includable(role, includes ?? [], resolver),
  };
}

export function requireFreeName(name: string, resolver: RoleResolver, owner?: Role): void {
  const holder = resolver.named(name);
  if (holder && holder.id !== owner?.id) throw conflict('name', { code: 'already-taken' });
}

function includable(role: Role, refs: RoleRef[], resolver: RoleResolver): Role[] {
  const included = new Set(refs.map((ref, n) => resolver.existing(ref, `includes[${n}]`)));
  const mayInclude = resolver.catalog.mayInclude(role.id);
  const refused = [...included].find((candidate) => !mayInclude(candidate));
  if (refused) {
    const isCycle = resolver.catalog.givers(role.id).has(refused.id);
    throw conflict(
      'includes',
      isCycle ? { code: 'inclusion-cycle', role: refused.name } : { code: 'admin-for-everyone' },
    );
  }
  return [...included].toSorted((a, b) => a.id - b.id);
}

function conflict(field: string, reason: Reason): Refusal {
  return Refusal.ofFaults('conflict', [{ field, reason }]);
}
