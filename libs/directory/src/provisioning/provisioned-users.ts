import { Injectable } from '@nestjs/common';
import {
  type Condition,
  Database,
  findSlice,
  type Slice,
  type SliceRequest,
} from '@rolebook/database';
import type { z } from 'zod';
import type { Actor } from '../access/actor.js';
import { enforce } from '../access/decision.js';
import { withFreshActor } from '../access/fresh-actor.js';
import * as policy from '../access/policy.js';
import { userUpdateEvents } from '../audit/user-events.js';
import { parse } from '../fields/parse.js';
import { line, optional } from '../fields/text.js';
import type { User } from '../model/user.entity.js';
import { RoleCatalogCache } from '../roles/role-catalog-cache.js';
import { RoleResolver } from '../roles/role-resolver.js';
import { UserEditor } from '../users/user-editor.js';
import { draftUser, editedUser } from '../users/user-edits.js';
import { UserReader } from '../users/user-reader.js';
import { userChanges } from '../users/user.schemas.js';

const provisionedFields = userChanges
  .omit({
    role: true,
    roles: true,
    password: true,
    passwordConfirm: true,
  })
  .extend({ emailType: optional(line(64)) });

/** What a system that feeds the directory says of a user, as yet unchecked. */
export type ProvisionedFields = { [Field in keyof z.input<typeof provisionedFields>]: unknown };

@Injectable()
export class ProvisionedUsers {
  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
    private readonly reader: UserReader,
    private readonly editor: UserEditor,
  ) {}

  /** The conditions are on the users `u`. */
  async find(actor: Actor, conditions: Condition[], request: SliceRequest): Promise<Slice<User>> {
    enforce(policy.provision(actor));
    const listing = { from: 'users u', id: 'u.id', conditions };
    const { items, total } = await findSlice(this.database.scanner, listing, request);
    return { items: await this.reader.byIds(items), total };
  }

  async get(actor: Actor, id: number): Promise<User> {
    enforce(policy.provision(actor));
    return this.reader.get(id);
  }

  create(caller: Actor, fields: ProvisionedFields): Promise<User> {
    return this.database.writeTogether(
      withFreshActor(caller, async (tx, actor) => {
        enforce(policy.writeProvisioned(actor));
        const resolver = new RoleResolver(await this.catalogs.within(tx), tx, actor);
        const { emailType = null, ...changes } = parse(provisionedFields, fields);
        const user = { ...draftUser(tx, changes, null, resolver), emailType };
        await this.editor.insert(tx, { ...actor, isRelaying: true }, [user]);
        return user;
      }),
    );
  }

  /** `edit` gets the user as they are under the write lock. */
  update(caller: Actor, id: number, edit: (user: User) => ProvisionedFields): Promise<User> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        enforce(policy.writeProvisioned(actor));
        const before = await this.reader.get(id, tx);
        const resolver = new RoleResolver(await this.catalogs.within(tx), tx, actor);
        const { emailType = null, ...changes } = parse(provisionedFields, edit(before));
        const after = { ...editedUser(before, changes, resolver), emailType };
        if (userUpdateEvents(before, after).length > 0)
          enforce(policy.changeProvisionedUser(actor, before));
        await this.editor.update(tx, { ...actor, isRelaying: true }, [{ before, after }]);
        return after;
      }),
    );
  }

  /** Works on every user but the last admin, even on one whom `update` may not change. */
  disable(caller: Actor, id: number): Promise<User> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        enforce(policy.writeProvisioned(actor));
        const before = await this.reader.get(id, tx);
        const after = { ...before, enabled: false };
        await this.editor.update(tx, actor, [{ before, after }]);
        return after;
      }),
    );
  }

  remove(caller: Actor, id: number): Promise<void> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        const user = await this.reader.get(id, tx);
        enforce(policy.changeProvisionedUser(actor, user));
        await this.editor.remove(tx, actor, [user]);
      }),
    );
  }
}
