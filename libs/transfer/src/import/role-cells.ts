import { instant, keyOf, type Reason } from '@rolebook/directory';
import { z } from 'zod';
import { type NamedGrant, readGrant } from '../cells.js';
import type { Findings } from './import-report.js';
import { namesAnEnd, type RawRow } from './reading/columns.js';

/** A role as this API shows it. Its id is of no use in another directory. */
const roleObject = z
  .looseObject({ name: z.string(), expiresAt: instant.nullable().default(null) })
  .refine((role) => Object.keys(role).every((key) => key === 'expiresAt' || !namesAnEnd(key)));

/** The main role and the granted ones, as far as the row gives them. */
export function grantsIn(
  { row, cells }: RawRow,
  findings: Findings,
): { role?: string; roles?: NamedGrant[] } {
  const listed = entriesOf(cells.roles).map(parseGrant);
  if (listed.includes(undefined)) {
    findings.fault(row, 'roles', { code: 'invalid-role-list' });
  }
  const grants = listed.filter((grant) => grant !== undefined);
  const role = primaryIn({ row, cells }, grants, findings);
  const now = Date.now();
  const hasEnded = ({ expiresAt }: NamedGrant): boolean => expiresAt !== null && expiresAt <= now;
  const ended = grants.filter(hasEnded);
  if (ended.length > 0) findings.warn('A grant has ended already, and was left out.', row);
  const roles = grants.filter((grant) => !hasEnded(grant));
  // A new user with no permanent role would otherwise get back the USER that has ended.
  const hasPermanent = role !== undefined || roles.some(({ expiresAt }) => expiresAt === null);
  if (!hasPermanent && ended.some(({ name }) => keyOf(name) === 'user')) {
    roles.push({ name: 'GUEST', expiresAt: null });
  }
  return { role, roles: listed.length > 0 ? roles : undefined };
}

function primaryIn(
  { row, cells }: RawRow,
  grants: NamedGrant[],
  findings: Findings,
): string | undefined {
  const [entry, ...more] = entriesOf(cells.role);
  if (entry === undefined) return undefined;
  const refuse = (reason: Reason): undefined => void findings.fault(row, 'role', reason);
  if (more.length > 0) return refuse({ code: 'several-primary-roles' });
  // A role's own name may look as if it had an end.
  const grant = grants.find(({ name }) => name === entry) ?? parseGrant(entry);
  if (grant && grant.expiresAt !== null) {
    return refuse({ code: 'primary-role-cell-with-end' });
  }
  return (typeof entry === 'string' ? entry : grant?.name) || refuse({ code: 'invalid-role-name' });
}

function parseGrant(entry: unknown): NamedGrant | undefined {
  return typeof entry === 'string' ? readGrant(entry) : roleObject.safeParse(entry).data;
}

function entriesOf(cell: unknown): unknown[] {
  if (typeof cell !== 'string') return [cell ?? []].flat();
  return cell
    .split(/[,\n]/)
    .map((name) => name.trim())
    .filter(Boolean);
}
