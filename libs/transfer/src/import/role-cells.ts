import { instant } from '@rolebook/directory';
import { z } from 'zod';
import { type NamedGrant, readGrant } from '../cells.js';
import type { Findings } from './import-report.js';
import type { RawRow } from './reading/columns.js';

/** A role as this API shows it. Its id is of no use in another directory. */
const roleObject = z.object({ name: z.string(), expiresAt: instant.nullable().default(null) });

/** The primary role and the granted ones, as far as the row gives them. */
export function grantsIn(
  { row, cells }: RawRow,
  findings: Findings,
): { role?: string; roles?: NamedGrant[] } {
  const [role, ...more] = entriesOf(cells.role);
  const primary = typeof role === 'string' ? role : roleObject.safeParse(role).data?.name;
  if (more.length > 0)
    findings.fault(row, 'role', 'must be one role; name the column "roles" for several');
  if (role !== undefined && !primary) findings.fault(row, 'role', "must be a role's name");

  const entries = entriesOf(cells.roles);
  const roles = entries.flatMap((entry) => {
    const grant = typeof entry === 'string' ? readGrant(entry) : roleObject.safeParse(entry).data;
    if (!grant) {
      findings.fault(
        row,
        'roles',
        'must be names, each with an optional end such as (until 2030-01-31T17:00:00Z)',
      );
    } else if (grant.expiresAt !== null && grant.expiresAt <= Date.now()) {
      findings.warn('A grant has ended already, and was left out.', row);
    } else return [grant];
    return [];
  });
  return { role: primary, roles: entries.length > 0 ? roles : undefined };
}

function entriesOf(cell: unknown): unknown[] {
  if (typeof cell !== 'string') return [cell ?? []].flat();
  return cell
    .split(/[,\n]/)
    .map((name) => name.trim())
    .filter(Boolean);
}
