import type { Transaction } from '@rolebook/database';
import {
  type CurrentActor,
  draftUser,
  editedUser,
  faultsOf,
  keyOf,
  NamesTaken,
  Refusal,
  roleName,
  type RoleResolver,
  type RoleWriter,
  type User,
  type UserChanges,
  type UserReader,
  type UserUpdate,
  type UserWriter,
} from '@rolebook/directory';
import type { ImportOptions } from './import-options.js';
import { type Findings, ImportRefused } from './import-report.js';
import type { ImportRow } from './import-row.js';
import type { PlainPasswords } from './plain-passwords.js';

export interface RunContext {
  tx: Transaction;
  actor: CurrentActor;
  options: ImportOptions;
  findings: Findings;
  resolver: RoleResolver;
  reader: UserReader;
  writer: UserWriter;
  roleWriter: RoleWriter;
  plain: PlainPasswords;
}

const SAMPLE_SIZE = 10;

/**
 * Writes one file's rows in one transaction, batch by batch. It goes on writing after a fault, as
 * the transaction is rolled back anyway: that lets the database find the duplicates within the
 * file, where a set of all names would not fit in memory.
 */
export class ImportRun {
  readonly counts = { created: 0, updated: 0, skipped: 0 };
  /** The first users as they would be stored. */
  readonly sample: User[] = [];
  private readonly firstNewId: number;
  private readonly rowsOfNew: number[] = [];
  private readonly rowsOfExisting = new Map<number, number>();

  constructor(private readonly context: RunContext) {
    this.firstNewId = context.tx.current('users') + 1;
  }

  async add(rows: ImportRow[]): Promise<void> {
    const { tx, actor, resolver, writer, roleWriter, findings } = this.context;
    const matches = await this.matchesOf(rows);
    const created: User[] = [];
    const updates: UserUpdate[] = [];
    for (const [n, row] of rows.entries()) {
      try {
        const before = matches[n];
        if (!before) created.push(this.draft(row));
        else if (this.claim(before, row)) updates.push({ before, after: this.edit(before, row) });
      } catch (error) {
        if (!(error instanceof Refusal) || error instanceof ImportRefused) throw error;
        for (const { field, message } of error.faults) findings.fault(row.row, field, message);
      }
    }
    await roleWriter.insert(tx, actor, resolver.takeDrafts());
    await this.withoutClashes((isFree) => writer.insert(tx, actor, created.filter(isFree)));
    await this.withoutClashes((isFree) =>
      writer.update(
        tx,
        actor,
        updates.filter(({ after }) => isFree(after)),
      ),
    );
    this.counts.created += created.length;
    this.counts.updated += updates.length;
    const touched = [...created, ...updates.map(({ after }) => after)];
    this.sample.push(...touched.slice(0, SAMPLE_SIZE - this.sample.length));
  }

  /** A row stands for the user with its username or, if it has none, with its email. */
  private async matchesOf(rows: ImportRow[]): Promise<(User | undefined)[]> {
    const { tx, reader, options } = this.context;
    if (options.existing === 'fail') return [];
    const lookUp = async (
      field: 'username' | 'email',
      names: string[],
    ): Promise<Map<string, User>> =>
      new Map(
        (await reader.byNames(field, names, tx)).map((user) => [keyOf(user[field] ?? ''), user]),
      );
    const names = rows.map(({ profile }) => profile.username ?? profile.email ?? '');
    const byUsername = await lookUp('username', names);
    const byEmail = await lookUp(
      'email',
      names.filter((_name, n) => !rows[n]?.profile.username),
    );
    return names
      .map(keyOf)
      .map(
        (key, n) =>
          (rows[n]?.profile.username ? undefined : byEmail.get(key)) ?? byUsername.get(key),
      );
  }

  /** Whether the row is to update this user. */
  private claim(user: User, { row, profile }: ImportRow): boolean {
    const earlier = this.rowOf(user.id);
    if (earlier)
      throw Refusal.invalid(profile.username ? 'username' : 'email', duplicateOf(earlier));
    this.rowsOfExisting.set(user.id, row);
    if (this.context.options.existing === 'skip') this.counts.skipped++;
    return this.context.options.existing === 'update';
  }

  private draft(row: ImportRow): User {
    const { tx, resolver } = this.context;
    const user = draftUser(tx, this.changesOf(row), this.hashIn(row) ?? null, resolver);
    this.rowsOfNew[user.id - this.firstNewId] = row.row;
    return user;
  }

  private edit(user: User, row: ImportRow): User {
    const edited = editedUser(user, this.changesOf(row), this.context.resolver);
    return { ...edited, passwordHash: this.hashIn(row) ?? user.passwordHash };
  }

  private hashIn({ row, secret }: ImportRow): string | undefined {
    return (
      secret && ('hash' in secret ? secret.hash : this.context.plain.hashOf(row, secret.plain))
    );
  }

  private changesOf({ row, profile, role, roles }: ImportRow): UserChanges {
    const primary =
      role !== undefined && this.hasRole(role, row, 'role') ? { name: role } : undefined;
    const granted = roles?.filter(({ name }) => this.hasRole(name, row, 'roles'));
    // Unlike in the API, `roles` need not repeat the primary role.
    const isListed = granted?.some(({ name }) => keyOf(name) === keyOf(role ?? ''));
    return {
      ...profile,
      role: primary,
      roles: granted && primary && !isListed ? [primary, ...granted] : granted,
    };
  }

  private hasRole(name: string, row: number, field: string): boolean {
    const { resolver, options, findings } = this.context;
    if (resolver.named(name)) return true;
    const problem = options.createRoles
      ? faultsOf(roleName, name)[0]?.message
      : `names no role: ${name.slice(0, 100)}; create it first, or have the import create missing roles`;
    if (problem) findings.fault(row, field, problem);
    else
      findings.warn(`The role ${resolver.draft(roleName.parse(name), null, field).name} is new.`);
    return !problem;
  }

  /** Reports the users whose names are taken, and writes the others. */
  private async withoutClashes(
    write: (isFree: (user: User) => boolean) => Promise<void>,
  ): Promise<void> {
    try {
      await write(() => true);
    } catch (error) {
      if (!(error instanceof NamesTaken)) throw error;
      for (const { user, field, holderId } of error.clashes) {
        const earlier = this.rowOf(holderId);
        const message = earlier ? duplicateOf(earlier) : 'is already taken';
        this.context.findings.fault(this.rowOf(user.id) ?? 0, field, message);
      }
      const clashing = new Set(error.clashes.map(({ user }) => user));
      await write((user) => !clashing.has(user));
    }
  }

  private rowOf(userId: number): number | undefined {
    return userId < this.firstNewId
      ? this.rowsOfExisting.get(userId)
      : this.rowsOfNew[userId - this.firstNewId];
  }
}

function duplicateOf(row: number): string {
  return `is a duplicate of row ${row}`;
}
