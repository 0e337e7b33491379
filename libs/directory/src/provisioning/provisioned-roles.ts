import { Injectable } from '@nestjs/common';
import {
  type Condition,
  Database,
  findSlice,
  type Listing,
  type Slice,
  type SliceRequest,
  type Transaction,
} from '@rolebook/database';
import type { Actor } from '../access/actor.js';
import { enforce } from '../access/decision.js';
import { type FreshActor, withFreshActor } from '../access/fresh-actor.js';
import * as policy from '../access/policy.js';
import { keyOf } from '../fields/key.js';
import { RoleRemoval } from '../members/role-removal.js';
import type { RoleCatalog } from '../model/role-catalog.js';
import { blankRole, type Role } from '../model/role.entity.js';
import { Refusal } from '../refusals/refusal.js';
import { RoleCatalogCache } from '../roles/role-catalog-cache.js';
import { editedRole } from '../roles/role-edits.js';
import { RoleResolver } from '../roles/role-resolver.js';
import { RoleWriter } from '../roles/role-writer.js';
import { useUpIds } from './group-ids.js';
import { type GroupFields, roleNameFor } from './group.schema.js';
import { type Member, type MemberChanges, ProvisionedMembers } from './provisioned-members.js';

export interface GroupChanges extends GroupFields {
  members: MemberChanges;
}

/** The roles that a system that feeds the directory has as groups. It sees no others. */
@Injectable()
export class ProvisionedRoles {
  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
    private readonly writer: RoleWriter,
    private readonly removal: RoleRemoval,
    private readonly members: ProvisionedMembers,
  ) {}

  /** The conditions are on the roles `r`. */
  async find(actor: Actor, conditions: Condition[], request: SliceRequest): Promise<Slice<Role>> {
    enforce(policy.provision(actor));
    const listing: Listing = {
      from: 'roles r',
      id: 'r.id',
      conditions: [['r.provisioned = 1'], ...conditions],
    };
    const { items, total } = await findSlice(this.database.scanner, listing, request);
    const catalog = await this.catalogs.current();
    return { items: items.flatMap((id) => catalog.byId(id) ?? []), total };
  }

  async get(actor: Actor, id: number): Promise<Role> {
    enforce(policy.provision(actor));
    return groupIn(await this.catalogs.current(), id);
  }

  async membersOf(actor: Actor, group: Role): Promise<Member[]> {
    enforce(policy.provision(actor));
    return this.members.list(this.database.scanner, group.id);
  }

  create(caller: Actor, changes: GroupChanges): Promise<Role> {
    return this.write(caller, async (tx, actor, catalog) => {
      // Entra ID names a nested group by its id alone, as it names a user, so no user may share the id.
      const blank = { ...blankRole(useUpIds(tx, 1), ''), provisioned: true };
      const role = editedGroup(blank, changes, new RoleResolver(catalog, tx, actor));
      await this.writer.insert(tx, actor, [role]);
      await this.members.change(tx, actor, role, changes.members, catalog);
      return role;
    });
  }

  /** `edit` gets the role as it is under the write lock. */
  update(caller: Actor, id: number, edit: (group: Role) => GroupChanges): Promise<Role> {
    return this.write(caller, async (tx, actor, catalog) => {
      const before = groupIn(catalog, id);
      const changes = edit(before);
      const after = editedGroup(before, changes, new RoleResolver(catalog, tx, actor));
      await this.writer.update(tx, actor, [{ before, after }]);
      await this.members.change(tx, actor, after, changes.members, catalog);
      return after;
    });
  }

  remove(caller: Actor, id: number): Promise<void> {
    return this.write(caller, (tx, actor, catalog) => {
      const group = groupIn(catalog, id);
      if (catalog.directIncludersOf(id).length > 0 || catalog.withApprovers(id).length > 0)
        throw new Refusal('conflict', { code: 'group-in-use', role: group.name });
      return this.removal.removeWithin(tx, actor, group, 'revoke');
    });
  }

  private write<T>(
    caller: Actor,
    work: (tx: Transaction, actor: FreshActor, catalog: RoleCatalog) => Promise<T>,
  ): Promise<T> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        enforce(policy.writeProvisioned(actor));
        return work(tx, actor, await this.catalogs.within(tx));
      }),
    );
  }
}

function groupIn(catalog: RoleCatalog, id: number): Role {
  const role = catalog.byId(id);
  if (!role?.provisioned) throw Refusal.notFound('group');
  return role;
}

function editedGroup(
  role: Role,
  { displayName, externalId }: GroupFields,
  resolver: RoleResolver,
): Role {
  const name =
    displayName === (role.groupName ?? role.name)
      ? role.name
      : freeNameFor(role, displayName, resolver.catalog);
  return {
    ...editedRole(role, { name, externalId }, resolver),
    groupName: name === displayName ? null : displayName,
  };
}

/** Names that differ only in what a role's name loses are told apart by the id. */
function freeNameFor({ id }: Role, displayName: string, catalog: RoleCatalog): string {
  const key = keyOf(displayName);
  if (
    catalog.roles.some(
      (other) =>
        other.id !== id && keyOf((other.provisioned && other.groupName) || other.name) === key,
    )
  )
    throw Refusal.ofFaults('conflict', [{ field: 'name', reason: { code: 'already-taken' } }]);
  const name = roleNameFor(displayName);
  return (catalog.byName(name)?.id ?? id) === id ? name : roleNameFor(displayName, ` (${id})`);
}
