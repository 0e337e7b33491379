import type { Role } from '../model/role.entity.js';
import { type AuditEntry, changesBetween, type Fields } from './audit-entry.js';

export function roleEvent(
  action: `role.${'created' | 'updated' | 'deleted'}`,
  { id, name }: Role,
  before: Role | undefined,
  after: Role | undefined,
): AuditEntry {
  const changes = changesBetween(before && fieldsOf(before), after && fieldsOf(after));
  return { action, target: { type: 'role', id, name }, changes, roleIds: [id] };
}

function fieldsOf({
  name,
  description,
  permissions,
  includes,
  requiresSecondFactor,
}: Role): Fields {
  return {
    name,
    description,
    permissions,
    includes: includes.map((role) => role.name),
    requiresSecondFactor,
  };
}
