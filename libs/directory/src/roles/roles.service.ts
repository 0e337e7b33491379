import { Injectable } from '@nestjs/common';
import { type Condition, Database, findPage, type Page } from '@rolebook/database';
import { Passwords } from '@rolebook/passwords';
import { acting, type Actor } from '../access/actor.js';
import { enforce } from '../access/decision.js';
import * as policy from '../access/policy.js';
import { keyOf, searchKeyOf } from '../fields/key.js';
import { Refusal } from '../refusal.js';
import { draftUser, withGrant } from '../users/user-edits.js';
import { UserReader } from '../users/user-reader.js';
import { UserWriter } from '../users/user-writer.js';
import type { User } from '../users/user.entity.js';
import { type ExpectedVersions, requireVersion } from '../version.js';
import { RoleCatalogs } from './role-catalogs.js';
import { editedRole, requireFreeName } from './role-edits.js';
import { roleListing } from './role-listing.js';
import { RoleResolver } from './role-resolver.js';
import { RoleWriter } from './role-writer.js';
import { type Role, roleVersion } from './role.entity.js';
import type { NewRole, RolePatch, RoleQuery } from './role.schemas.js';

const EMPTY_ROLE = { description: null, permissions: null, includes: null };

@Injectable()
export class RolesService {
  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogs,
    private readonly writer: RoleWriter,
    private readonly users: UserReader,
    private readonly userWriter: UserWriter,
    private readonly passwords: Passwords,
  ) {}

  async list(actor: Actor, query: RoleQuery): Promise<Page<Role>> {
    enforce(policy.hold(actor, 'roles:read'));
    const conditions: Condition[] = [];
    if (query.q) conditions.push(['INSTR(search_text, ?) > 0', searchKeyOf(query.q)]);
    if (query.name !== undefined) conditions.push(['name_key = ?', keyOf(query.name)]);
    const page = await findPage(this.database.reader, roleListing(conditions), query);
    const catalog = await this.catalogs.current();
    return { ...page, items: page.items.flatMap((id) => catalog.byId(id) ?? []) };
  }

  async get(actor: Actor, id: number): Promise<Role> {
    enforce(policy.hold(actor, 'roles:read'));
    return (await this.catalogs.current()).get(id);
  }

  async create(caller: Actor, { users = [], ...input }: NewRole): Promise<Role> {
    enforce(policy.administer(caller));
    const hashes: (string | null)[] = [];
    for (const user of users) {
      hashes.push(
        'password' in user && user.password ? await this.passwords.hash(user.password) : null,
      );
    }
    return this.database.write(
      acting(caller, async (tx, actor) => {
        enforce(policy.administer(actor));
        const resolver = new RoleResolver(await this.catalogs.within(tx), tx, actor);
        requireFreeName(input.name, resolver);
        const role = resolver.draft(input.name, null, 'name');
        Object.assign(role, editedRole(role, input, resolver));

        const created = new Map<User, string>();
        const existing = new Map<number, User>();
        for (const [n, user] of users.entries()) {
          if ('existingId' in user) {
            const [found] = await this.users.byIds([user.existingId], tx);
            if (!found)
              throw Refusal.invalid(`users[${n}].id`, `names no user: ${user.existingId}`);
            existing.set(found.id, found);
            continue;
          }
          const others = [...(user.role ? [user.role] : []), ...(user.roles ?? [])];
          const primary = { name: role.name };
          const fields = { ...user, role: primary, roles: [...others, primary] };
          created.set(
            draftUser(tx, fields, hashes[n] ?? null, resolver, `users[${n}].`),
            `users[${n}].`,
          );
        }
        await this.writer.insert(tx, actor, resolver.takeDrafts());
        await this.userWriter.insert(
          tx,
          actor,
          [...created.keys()],
          (user) => created.get(user) ?? '',
        );
        const grants = [...existing.values()].map((before) => ({
          before,
          after: withGrant(before, role, null, resolver.catalog),
        }));
        await this.userWriter.update(tx, actor, grants);
        return role;
      }),
    );
  }

  replace(actor: Actor, id: number, input: RolePatch, expected: ExpectedVersions): Promise<Role> {
    return this.patch(actor, id, { ...EMPTY_ROLE, ...input }, expected);
  }

  async patch(
    caller: Actor,
    id: number,
    patch: RolePatch,
    expected: ExpectedVersions,
  ): Promise<Role> {
    return this.database.write(
      acting(caller, async (tx, actor) => {
        enforce(policy.administer(actor));
        const catalog = await this.catalogs.within(tx);
        const before = catalog.get(id);
        requireVersion(expected, roleVersion(before), 'role');
        const after = editedRole(before, patch, new RoleResolver(catalog, tx, actor));
        await this.writer.update(tx, actor, before, after);
        return after;
      }),
    );
  }
}
