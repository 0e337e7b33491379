import { Injectable } from '@nestjs/common';
import { type Condition, Database, findPage, type Page } from '@rolebook/database';
import type { Actor } from '../access/actor.js';
import { enforce } from '../access/decision.js';
import { withFreshActor } from '../access/fresh-actor.js';
import * as policy from '../access/policy.js';
import { keyOf, searchKeyOf } from '../fields/key.js';
import { type Role, roleVersion } from '../model/role.entity.js';
import { type ExpectedVersions, requireVersion } from '../refusals/version.js';
import { RoleCatalogCache } from './role-catalog-cache.js';
import { editedRole } from './role-edits.js';
import { roleListing } from './role-listing.js';
import { RoleResolver } from './role-resolver.js';
import { RoleWriter } from './role-writer.js';
import type { RolePatch, RoleQuery } from './role.schemas.js';

const EMPTY_ROLE = { description: null, permissions: null, includes: null };

@Injectable()
export class RolesService {
  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
    private readonly writer: RoleWriter,
  ) {}

  async list(actor: Actor, query: RoleQuery): Promise<Page<Role>> {
    enforce(policy.hold(actor, 'roles:read'));
    return this.find(query);
  }

  /** For a caller who has decided which roles may be seen. */
  async find(query: RoleQuery, ...conditions: Condition[]): Promise<Page<Role>> {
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
      withFreshActor(caller, async (tx, actor) => {
        enforce(policy.administer(actor));
        const catalog = await this.catalogs.within(tx);
        const before = catalog.get(id);
        requireVersion(expected, roleVersion(before), 'role');
        const after = editedRole(before, patch, new RoleResolver(catalog, tx, actor));
        await this.writer.update(tx, actor, [{ before, after }]);
        return after;
      }),
    );
  }
}
