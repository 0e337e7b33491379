import type { PasswordLinksService } from '@rolebook/credentials';
import type { Transaction } from '@rolebook/database';
import {
  draftUser,
  editedUser,
  faultsOf,
  type FreshActor,
  keyOf,
  type NameHolders,
  NamesTaken,
  type Reason,
  Refusal,
  roleName,
  type RoleResolver,
  type RoleWriter,
  soleHolder,
  type User,
  type UserChanges,
  type UserEditor,
  type UserReader,
  type UserUpdate,
} from '@rolebook/directory';
import type { ImportOptions } from './import-options.js';
import { type Findings, ImportRefused } from './import-report.js';
import type { ImportRow } from './import-row.js';
import { ImportTally } from './import-tally.js';
import { type PlainPasswords, STAND_IN_HASH } from './plain-passwords.js';

export interface RunContext {
  tx: Transaction;
  actor: FreshActor;
  options: ImportOptions;
  findings: Findings;
  resolver: RoleResolver;
  reader: UserReader;
  editor: UserEditor;
  roleWriter: RoleWriter;
  plain: PlainPasswords;
  links: PasswordLinksService;
}

/**
 * Writes, or in a dry run only checks, one file's rows in one transaction, batch by batch. It goes on after a fault,
 * as nothing is committed anyway: that lets the rule on names find the duplicates within the file.
 */
export class ImportRun {
  readonly tally = new ImportTally();
  private readonly firstNewId: number;
  private readonly rowsOfNew: number[] = [];
  private readonly rowsOfExisting = new Map<number, number>();

  constructor(private readonly context: RunContext) {
    this.firstNewId = context.tx.current('users') + 1;
  }

  async add(rows: ImportRow[]): Promise<void> {
    const { tx, actor, resolver, editor, roleWriter, findings } = this.context;
    const holders = await this.holdersOf(rows);
    const toUpdate = await this.usersToUpdate(holders);
    const created: User[] = [];
    const updates: UserUpdate[] = [];
    for (const [n, row] of rows.entries()) {
      try {
        const id = this.idOf(row, holders[n]);
        if (id === undefined) {
          created.push(this.draft(row));
          continue;
        }
        this.claim(id, row);
        const before = toUpdate.get(id);
        if (before) updates.push({ before, after: this.edit(before, row) });
        else this.tally.counts.skipped++;
      } catch (error) {
        if (!(error instanceof Refusal) || error instanceof ImportRefused) throw error;
        for (const { field, reason } of error.faults) findings.fault(row.row, field, reason);
      }
    }
    await roleWriter.insert(tx, actor, resolver.takeDrafts());
    await this.withoutClashes(async (isFree) => {
      const users = created.filter(isFree);
      await editor.insert(tx, actor, users);
      await this.invite(users);
    });
    await this.withoutClashes((isFree) =>
      editor.update(
        tx,
        actor,
        updates.filter(({ after }) => isFree(after)),
      ),
    );
    this.tally.add(
      created,
      updates.map(({ after }) => after),
    );
  }

  private async invite(users: User[]): Promise<void> {
    const { tx, actor, options, findings, links } = this.context;
    if (!options.invite) return;
    const invited: User[] = [];
    for (const user of users.filter(({ passwordHash }) => passwordHash === null)) {
      if (user.enabled && user.email) invited.push(user);
      else
        findings.warn(
          'A user who is disabled or has no email gets no invitation.',
          this.rowOf(user.id),
        );
    }
    await links.mailImported(tx, actor, invited);
  }

  /** Who has each row's name: its username or, if it has none, its email. */
  private async holdersOf(rows: ImportRow[]): Promise<NameHolders[]> {
    const { tx, editor, options } = this.context;
    if (options.existing === 'fail') return [];
    const names = rows.map(({ profile }) => ({
      key: keyOf(profile.username ?? profile.email ?? ''),
      // Beside an email, as in an export, a username can only be meant as one.
      mayBeEmail: !profile.username || profile.email === undefined,
    }));
    const byUsername = await editor.holdersOf(
      tx,
      'username',
      names.map(({ key }) => key),
    );
    const byEmail = await editor.holdersOf(
      tx,
      'email',
      names.filter(({ key, mayBeEmail }) => mayBeEmail && key.includes('@')).map(({ key }) => key),
    );
    return names.map(({ key, mayBeEmail }) => ({
      username: byUsername.get(key),
      email: mayBeEmail ? byEmail.get(key) : undefined,
    }));
  }

  /** The existing user whom a row stands for. To skip the row, it does not matter which of two. */
  private idOf({ profile }: ImportRow, holders: NameHolders = {}): number | undefined {
    if (profile.username && holders.username === undefined) return undefined;
    const field = profile.username ? 'username' : 'email';
    return this.context.options.existing === 'skip'
      ? (holders[field] ?? holders.username)
      : soleHolder(holders, field);
  }

  /**
   * Loads the users that no earlier batch has touched, so that a dry run's snapshot has them as
   * they are.
   */
  private async usersToUpdate(holders: NameHolders[]): Promise<Map<number, User>> {
    const { tx, reader, options } = this.context;
    if (options.existing !== 'update') return new Map();
    const ids = holders.flatMap(({ username, email }) => username ?? email ?? []);
    const untouched = ids.filter((id) => !this.rowOf(id));
    return new Map((await reader.byIds(untouched, tx)).map((user) => [user.id, user]));
  }

  /** Refuses a second row for the same user. */
  private claim(userId: number, { row, profile }: ImportRow): void {
    const earlier = this.rowOf(userId);
    if (earlier)
      throw Refusal.invalid(profile.username ? 'username' : 'email', duplicateOf(earlier));
    this.rowsOfExisting.set(userId, row);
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
    if (!secret || 'hash' in secret) return secret?.hash;
    return this.context.tx.isDryRun ? STAND_IN_HASH : this.context.plain.hashOf(row, secret.plain);
  }

  private changesOf({ row, profile, role, roles }: ImportRow): UserChanges {
    const primary =
      role !== undefined && this.hasRole(role, row, 'role') ? { name: role } : undefined;
    const granted = roles?.filter(({ name }) => this.hasRole(name, row, 'roles'));
    // Unlike in the API, `roles` need not repeat the main role.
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
    const problem: Reason | undefined = options.createRoles
      ? faultsOf(roleName, name)[0]?.reason
      : { code: 'unknown-role-in-file', role: name.slice(0, 100) };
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
        const reason: Reason = earlier ? duplicateOf(earlier) : { code: 'already-taken' };
        this.context.findings.fault(this.rowOf(user.id) ?? 0, field, reason);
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

function duplicateOf(row: number): Reason {
  return { code: 'duplicate-row', row };
}
