// A backup is lines of JSON: a header, batches of rows, and the SHA-256 of all that came before.
import { createHash } from 'node:crypto';
import { StringDecoder } from 'node:string_decoder';
import { type BackedUpTable, MIGRATIONS } from '@rolebook/database';
import { Refusal } from '@rolebook/directory';
import { z } from 'zod';
import { linesOf, type Source } from '../source.js';

// What a file of format version 1 leaves unsaid.

const VERSION_1_MIGRATIONS = ['CreateDirectory1797600000000'];

const VERSION_1_COLUMNS = new Map(
  Object.entries({
    counters: 'name value',
    roles: 'id name name_key description search_text permissions',
    role_inclusions: 'role_id included_role_id',
    users: `id username username_key email email_key first_name last_name last_name_key mobile
      enabled password_hash role_id search_text created_at updated_at`,
    grants: 'user_id role_id ordinal expires_at',
    access_tokens: 'id user_id name secret_hash read_only expires_at created_at last_used_at',
    audit_events: `id at actor_id actor_name action target_type target_id target_name deleted_key
      role_ids changes`,
  }).map(([table, columns]) => [table, columns.split(/\s+/)]),
);

export type Row = (string | number | null)[];

export interface Batch {
  table: string;
  columns: string[];
  rows: Row[];
}

export interface Contents {
  /** The migrations that the rows have been through. */
  migrations: readonly string[];
  tables: readonly string[];
  /** The short-lived tables. */
  omitted: readonly string[];
}

const FORMAT = 'rolebook-backup';
const VERSION = 2;
/** How every backup begins. */
export const SIGNATURE = `{"format":"${FORMAT}"`;

const header = z.object({
  format: z.literal(FORMAT),
  version: z.int(),
  migrations: z.array(z.string()).default(VERSION_1_MIGRATIONS),
});
const batch = z.object({
  table: z.string(),
  columns: z.array(z.string()).optional(),
  rows: z.array(z.array(z.union([z.string(), z.number(), z.null()]))).min(1),
});

export async function* writeBackup(
  contents: Contents,
  batches: AsyncIterable<Batch>,
): AsyncGenerator<string> {
  const checksum = createHash('sha256');
  const line = (value: object): string => {
    const text = `${JSON.stringify(value)}\n`;
    checksum.update(text);
    return text;
  };
  // Version 0.1 must be able to restore the backup made before an upgrade from it.
  const version = contents.migrations.length === 1 ? 1 : VERSION;
  yield line({ format: FORMAT, version, createdAt: new Date().toISOString(), ...contents });
  for await (const { table, columns, rows } of batches) yield line({ table, columns, rows });
  yield `${trailerOf(checksum.digest('hex'))}\n`;
}

/** Throws at the end if the file is not whole, so nothing read from it may be committed sooner. */
export async function* readBackup(
  source: Source,
  known: readonly BackedUpTable[],
): AsyncGenerator<Batch> {
  for await (const line of checkedLines(source)) {
    const { data } = batch.safeParse(jsonIn(line));
    const table = known.find(({ name }) => name === data?.table);
    if (!data || !table) throw damaged();
    const { rows, columns = VERSION_1_COLUMNS.get(table.name) } = data;
    // The names go into SQL, and the checksum is no signature.
    if (!columns?.every((column) => table.columns.includes(column))) throw damaged();
    if (rows.some((row) => row.length !== columns.length)) throw damaged();
    yield { table: table.name, columns, rows };
  }
}

/** The migrations that the backup's rows have been through. */
export async function readMigrations(source: Source): Promise<string[]> {
  for await (const line of linesOf(decoded(source))) return requireHeader(line).migrations;
  throw damaged();
}

export async function verifyBackup(source: Source): Promise<void> {
  const lines = checkedLines(source);
  while (!(await lines.next()).done);
}

/** The lines between the header and the checksum. */
async function* checkedLines(source: Source): AsyncGenerator<string> {
  const checksum = createHash('sha256');
  let previous: string | undefined;
  let count = 0;
  let bytes = 0;
  for await (const line of linesOf(decoded(source))) {
    if (previous === undefined) requireHeader(line);
    else checksum.update(`${previous}\n`);
    if (++count > 2 && previous !== undefined) yield previous;
    bytes += Buffer.byteLength(line) + 1;
    previous = line;
  }
  if (previous !== trailerOf(checksum.digest('hex')) || bytes !== source.size) throw damaged();
}

async function* decoded(source: Source): AsyncGenerator<string> {
  const decoder = new StringDecoder();
  for await (const chunk of source.open()) yield decoder.write(chunk);
}

function requireHeader(line: string): z.output<typeof header> {
  const { data } = header.safeParse(jsonIn(line));
  if (!data) throw new Refusal('invalid', { code: 'not-a-backup' });
  const isKnown = (migration: string): boolean => MIGRATIONS.some(({ name }) => name === migration);
  if (data.version > VERSION || !data.migrations.every(isKnown)) {
    throw new Refusal('invalid', { code: 'backup-too-new' });
  }
  return data;
}

function jsonIn(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

function trailerOf(sha256: string): string {
  return JSON.stringify({ sha256 });
}

function damaged(): Refusal {
  return new Refusal('invalid', { code: 'backup-damaged' });
}
