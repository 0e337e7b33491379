import type { Role } from '../model/role.entity.js';
import { type AuditEntry, changesBetween, type Fields } from './audit-entry.js';

export function roleEvent(
  action: `role.${'created' | 'updated' | 'deleted'}`,
  { id, name }: Role,
  before: Role | undefined,
  after: Role | undefined,
): AuditEntry {
  const changes = changesBetween(
    before && auditedRoleFields(before),
    after && auditedRoleFields(after),
  );
  return { action, target: { type: 'role', id, name }, changes, roleIds: [id] };
}

export function auditedRoleFields(role: Role): Fields {
  const {
    name,
    description,
    permissions,
    requiresSecondFactor,
    provisioned,
    externalId,
    groupName,
  } = role;
  const includes = role.includes.map((included) => included.name);
  return {
    name,
    description,
    permissions,
    includes,
    requiresSecondFactor,
    provisioned,
    externalId,
    groupName,
    approvers: role.approvers?.name ?? null,
    maxHours: role.maxHours,
  };
}
