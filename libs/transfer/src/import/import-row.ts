// From a row's cells to a user's fields. A faulty cell is reported and left out, so that the rest
// of the row can still be checked against the other rows.
import { faultsOf, type UserChanges, userFields } from '@rolebook/directory';
import { readImportedHash } from '@rolebook/passwords';
import type { z } from 'zod';
import type { NamedGrant } from '../cells.js';
import type { Findings } from './import-report.js';
import type { Column, RawRow } from './reading/columns.js';
import { grantsIn } from './role-cells.js';

export type Secret = { hash: string } | { plain: string };

export interface ImportRow {
  row: number;
  /** Only what the file has. */
  profile: UserChanges;
  role?: string;
  roles?: NamedGrant[];
  secret?: Secret;
}

const TEXT_COLUMNS = ['username', 'email', 'firstName', 'lastName', 'mobile'] as const;
const YES = /^(?:true|yes|y|t|1|on|enabled|active)$/i;
const NO = /^(?:false|no|n|f|0|off|disabled|inactive)$/i;
const MAX_PLAIN_LENGTH = 256;

/** Undefined if the row names no user. */
export function importRowOf(raw: RawRow, findings: Findings): ImportRow | undefined {
  const { row, cells } = raw;
  const profile: UserChanges = {};
  for (const column of TEXT_COLUMNS) {
    if (cells[column] === undefined || (column === 'username' && isBlank(cells.username))) continue;
    const value = checked<string | null | undefined>(userFields[column], raw, column, findings);
    if (value !== undefined) profile[column] = value;
  }
  if (!isBlank(cells.enabled)) profile.enabled = enabledIn(raw, findings);
  const parts = { row, profile, ...grantsIn(raw, findings), secret: secretIn(raw, findings) };
  if (isBlank(cells.username) && isBlank(cells.email)) {
    findings.fault(row, 'username', 'is required when there is no email');
  }
  return profile.username || profile.email ? parts : undefined;
}

export function isBlank(cell: unknown): boolean {
  return cell === undefined || cell === null || (typeof cell === 'string' && cell.trim() === '');
}

function checked<T>(
  schema: z.ZodType<T>,
  { row, cells }: RawRow,
  column: Column,
  findings: Findings,
): T | undefined {
  const cell = cells[column];
  const input = Number.isSafeInteger(cell) ? String(cell) : cell;
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  findings.fault(row, column, faultsOf(schema, input)[0]?.message ?? 'is not valid');
  return undefined;
}

function enabledIn({ row, cells }: RawRow, findings: Findings): boolean | undefined {
  const text = typeof cells.enabled === 'object' ? '' : String(cells.enabled).trim();
  if (YES.test(text) || NO.test(text)) return YES.test(text);
  findings.fault(row, 'enabled', 'must be true or false, yes or no, or 1 or 0');
  return undefined;
}

function secretIn(raw: RawRow, findings: Findings): Secret | undefined {
  const { row, cells } = raw;
  const [column, other] = (['password', 'passwordHash'] as const).filter(
    (name) => !isBlank(cells[name]),
  );
  if (!column) return undefined;
  const refuse = (message: string): undefined => void findings.fault(row, column, message);
  if (other) return refuse('cannot stand beside a passwordHash; leave one of them empty');
  const cell = cells[column];
  const found = readImportedHash(typeof cell === 'string' ? cell : '');
  if (column === 'password') {
    if (found.kind === 'unknown' && !found.looksLikeHash) {
      const plain = checked(userFields.password, raw, column, findings);
      return plain ? { plain } : undefined;
    }
    findings.warn('The password is plainly a hash, and was taken as one.', row);
  }
  if (found.kind === 'hash') return { hash: found.hash };
  if (found.kind === 'too-costly')
    return refuse(`has a cost that would stall the server; the limit is ${found.limit}`);
  if (found.kind === 'unknown') return refuse('is a hash of an unknown kind, or is damaged');
  const isUsable = found.password !== '' && found.password.length <= MAX_PLAIN_LENGTH;
  return isUsable
    ? { plain: found.password }
    : refuse(`must have 1 to ${MAX_PLAIN_LENGTH} characters after {noop}`);
}
