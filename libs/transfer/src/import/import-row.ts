// From a row's cells to a user's fields. A faulty cell is reported and left out, so that the rest
// of the row can still be checked against the other rows.
import { faultsOf, type Reason, type UserChanges, userFields } from '@rolebook/directory';
import { isVerifiableKind, readImportedHash } from '@rolebook/passwords';
import type { z } from 'zod';
import type { NamedGrant } from '../cells.js';
import type { Findings } from './import-report.js';
import { attributesIn } from './reading/attribute-cells.js';
import { type Column, isBlank, type RawRow } from './reading/columns.js';
import { grantsIn } from './role-cells.js';

export type Secret = { hash: string } | { plain: string };

export interface ImportRow {
  row: number;
  /** The fields that the file has, and no others. */
  profile: UserChanges;
  role?: string;
  roles?: NamedGrant[];
  secret?: Secret;
}

const TEXT_COLUMNS = ['username', 'email', 'firstName', 'lastName', 'mobile'] as const;
/** A locked hash, MySQL's own, or Django's mark for no password. */
const MARKED_HASH = /^(?:!+\$\w+\$\S{20,}|\*[\dA-F]{40}|![a-zA-Z\d]{40})$/;
const HEX_DIGEST = /^(?:[\da-f]{32}|[\da-f]{40}|[\da-f]{64})$/i;
const MAX_PLAIN_LENGTH = 256;

/** Undefined if the row names no user. */
export function importRowOf(
  raw: RawRow,
  findings: Findings,
  skipsUnknownHashes = false,
): ImportRow | undefined {
  const { row, cells } = raw;
  const profile: UserChanges = {};
  for (const column of TEXT_COLUMNS) {
    if (cells[column] === undefined || (column === 'username' && isBlank(cells.username))) continue;
    const value = checked<string | null | undefined>(userFields[column], raw, column, findings);
    if (value !== undefined) profile[column] = value;
  }
  const { changes, faults } = attributesIn(Object.entries(cells));
  if (changes) profile.attributes = changes;
  for (const { field, reason } of faults) findings.fault(row, field, reason);
  if (typeof cells.enabled === 'boolean') profile.enabled = cells.enabled;
  if (typeof cells.enabled === 'object') findings.fault(row, 'enabled', cells.enabled as Reason);
  const parts = {
    row,
    profile,
    ...grantsIn(raw, findings),
    secret: secretIn(raw, findings, skipsUnknownHashes),
  };
  if (isBlank(cells.username) && isBlank(cells.email)) {
    findings.fault(row, 'username', { code: 'username-required' });
  }
  return profile.username || profile.email ? parts : undefined;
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
  findings.fault(row, column, faultsOf(schema, input)[0]?.reason ?? { code: 'invalid-value' });
  return undefined;
}

function secretIn(
  raw: RawRow,
  findings: Findings,
  skipsUnknownHashes: boolean,
): Secret | undefined {
  const { row, cells } = raw;
  const [column, other] = (['password', 'passwordHash'] as const).filter(
    (name) => !isBlank(cells[name]),
  );
  if (!column) return undefined;
  const refuse = (reason: Reason): undefined => void findings.fault(row, column, reason);
  if (other) return refuse({ code: 'password-beside-hash' });
  const cell = cells[column];
  const found = readImportedHash(typeof cell === 'string' ? cell : '');
  if (column === 'password') {
    if (found.kind === 'unknown' && !found.looksLikeHash && !MARKED_HASH.test(String(cell))) {
      if (HEX_DIGEST.test(String(cell)))
        findings.warn('The password could be a bare digest. It was taken as plain text.', row);
      const plain = checked(userFields.password, raw, column, findings);
      return plain ? { plain } : undefined;
    }
    findings.warn('The password is plainly a hash, and was taken as one.', row);
  }
  if (found.kind === 'unknown' && skipsUnknownHashes && !isVerifiableKind(String(cell))) {
    return void findings.warn('The hash cannot be verified, so the user has no password.', row);
  }
  if (found.kind === 'hash') return { hash: found.hash };
  if (found.kind === 'too-costly') return refuse({ code: 'hash-too-costly', limit: found.limit });
  if (found.kind === 'unknown') {
    const name = found.name ?? /^\{([\w-]+)\}$/.exec(String(cell))?.[1];
    return refuse(name ? { code: 'unverifiable-hash', kind: name } : { code: 'unknown-hash' });
  }
  const isUsable = found.password !== '' && found.password.length <= MAX_PLAIN_LENGTH;
  return isUsable
    ? { plain: found.password }
    : refuse({ code: 'invalid-plain-password', max: MAX_PLAIN_LENGTH, prefix: '{noop}' });
}
