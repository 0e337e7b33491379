import type { AuditAction, AuditEvent, Changes, Value } from './audit-event.entity.js';

/** An event before it has an id, a time and an actor. */
export interface AuditEntry {
  action: AuditAction;
  target: { type: AuditEvent['targetType']; id: number | null; name: string };
  changes: Changes;
  roleIds?: number[];
}

export type Fields = Record<string, Value>;

/** The fields that differ. A side that is absent counts as all null. */
export function changesBetween(before: Fields | undefined, after: Fields | undefined): Changes {
  const changes: Changes = {};
  for (const field of Object.keys({ ...after, ...before })) {
    const from = before?.[field] ?? null;
    const to = after?.[field] ?? null;
    if (from !== to && JSON.stringify(from) !== JSON.stringify(to)) changes[field] = { from, to };
  }
  return changes;
}
