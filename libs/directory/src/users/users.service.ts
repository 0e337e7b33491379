import { Injectable } from '@nestjs/common';
import { Database, type Page, type Transaction } from '@rolebook/database';
import { Passwords } from '@rolebook/passwords';
import type { Actor } from '../access/actor.js';
import { enforce } from '../access/decision.js';
import { type FreshActor, withFreshActor } from '../access/fresh-actor.js';
import * as policy from '../access/policy.js';
import { userUpdateEvents } from '../audit/user-events.js';
import { type User, userVersion } from '../model/user.entity.js';
import { Refusal } from '../refusals/refusal.js';
import { type ExpectedVersions, requireVersion } from '../refusals/version.js';
import { RoleCatalogCache } from '../roles/role-catalog-cache.js';
import { RoleResolver } from '../roles/role-resolver.js';
import { RoleWriter } from '../roles/role-writer.js';
import { UserEditor } from './user-editor.js';
import { asReplacement, draftUser, editedUser } from './user-edits.js';
import { UserFinder } from './user-finder.js';
import { UserReader } from './user-reader.js';
import type {
  EmailConfirmation,
  MemberQuery,
  NewUser,
  UserChanges,
  UserQuery,
} from './user.schemas.js';

@Injectable()
export class UsersService {
  constructor(
    private readonly database: Database,
    private readonly finder: UserFinder,
    private readonly reader: UserReader,
    private readonly editor: UserEditor,
    private readonly catalogs: RoleCatalogCache,
    private readonly roleWriter: RoleWriter,
    private readonly passwords: Passwords,
  ) {}

  async list(actor: Actor, query: UserQuery): Promise<Page<User>> {
    enforce(policy.hold(actor, 'users:read'));
    return this.finder.find(query);
  }

  async membersOf(actor: Actor, roleId: number, query: MemberQuery): Promise<Page<User>> {
    enforce(policy.hold(actor, 'users:read'));
    const catalog = await this.catalogs.current();
    const { id } = catalog.get(roleId);
    return this.finder.find(query, query.effective ? [...catalog.givers(id)] : [id]);
  }

  async get(actor: Actor, id: number): Promise<User> {
    enforce(policy.beSelfOrHold(actor, id, 'users:read'));
    return this.reader.get(id);
  }

  async create(caller: Actor, input: NewUser): Promise<User> {
    enforce(policy.writeUsers(caller));
    const passwordHash = input.password ? await this.passwords.hash(input.password) : null;
    return this.database.writeTogether(
      withFreshActor(caller, (tx, actor) => this.insert(tx, actor, input, passwordHash)),
    );
  }

  /** Creates a user inside the caller's transaction. */
  async insert(
    tx: Transaction,
    actor: FreshActor,
    input: UserChanges,
    passwordHash: string | null,
  ): Promise<User> {
    enforce(policy.writeUsers(actor));
    const resolver = new RoleResolver(await this.catalogs.within(tx), tx, actor);
    const user = draftUser(tx, input, passwordHash, resolver);
    enforce(policy.grant(actor, ...user.grants));
    await this.roleWriter.insert(tx, actor, resolver.takeDrafts());
    await this.editor.insert(tx, actor, [user]);
    return user;
  }

  replace(actor: Actor, id: number, input: UserChanges, expected: ExpectedVersions): Promise<User> {
    return this.patch(actor, id, asReplacement(input), expected);
  }

  patch(
    caller: Actor,
    id: number,
    changes: UserChanges,
    expected: ExpectedVersions,
  ): Promise<User> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        const before = await this.reader.get(id, tx);
        enforce(policy.editOwnFields(actor, before));
        requireVersion(expected, userVersion(before), 'user');
        const resolver = new RoleResolver(await this.catalogs.within(tx), tx, actor);
        const after = editedUser(before, changes, resolver);
        if (goesBeyondOwnFields(before, after)) {
          enforce(policy.manageUser(actor, before));
          enforce(policy.grant(actor, ...after.grants));
        }
        await this.roleWriter.insert(tx, actor, resolver.takeDrafts());
        await this.editor.update(tx, actor, [{ before, after }]);
        return after;
      }),
    );
  }

  confirmEmail(caller: Actor, id: number, { email }: EmailConfirmation): Promise<void> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        const before = await this.reader.get(id, tx);
        enforce(policy.confirmEmail(actor, before));
        if (email !== before.email) throw new Refusal('conflict', { code: 'email-changed' });
        const after = { ...before, hasUnconfirmedEmail: false };
        await this.editor.update(tx, actor, [{ before, after }]);
      }),
    );
  }

  remove(caller: Actor, id: number, expected: ExpectedVersions): Promise<void> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        const user = await this.reader.get(id, tx);
        enforce(policy.manageUser(actor, user));
        requireVersion(expected, userVersion(user), 'user');
        await this.editor.remove(tx, actor, [user]);
      }),
    );
  }
}

/** Judges by what changes, so that people can send their whole user back with a new name. */
function goesBeyondOwnFields(before: User, after: User): boolean {
  const own = Object.fromEntries(policy.OWN_FIELDS.map((field) => [field, before[field]]));
  return userUpdateEvents(before, { ...after, ...own }).length > 0;
}
