import { keyOf } from '../fields/key.js';
import { idIn } from '../fields/query.js';
import { Refusal } from '../refusals/refusal.js';
import { ADMIN, GUEST, USER } from './built-in-roles.js';
import type { RoleInclusion } from './role-inclusion.entity.js';
import type { Role } from './role.entity.js';

/** Every role, linked to those it includes. Roles are few, so they are all kept in memory. */
export class RoleCatalog {
  private readonly ids: Map<number, Role>;
  private readonly keys: Map<string, Role>;
  private readonly includers = new Map<number, Role[]>();

  constructor(
    readonly revision: number,
    readonly roles: readonly Role[],
    inclusions: readonly RoleInclusion[],
  ) {
    this.ids = new Map(roles.map((role) => [role.id, role]));
    this.keys = new Map(roles.map((role) => [keyOf(role.name), role]));
    for (const role of roles) {
      role.includes = [];
      role.approvers = this.ids.get(role.approversId ?? 0) ?? null;
      this.includers.set(role.id, []);
    }
    for (const { roleId, includedRoleId } of inclusions) {
      this.get(roleId).includes.push(this.get(includedRoleId));
    }
    for (const role of roles) {
      for (const { id } of role.includes) this.includers.get(id)?.push(role);
    }
  }

  byId(id: number): Role | undefined {
    return this.ids.get(id);
  }

  byName(name: string): Role | undefined {
    return this.keys.get(keyOf(name));
  }

  /** Digits that name no role are taken as an id. */
  byNameOrId(text: string): Role | undefined {
    return this.byName(text) ?? this.byId(idIn(text) ?? 0);
  }

  get(id: number): Role {
    const role = this.ids.get(id);
    if (!role) throw Refusal.notFound('role');
    return role;
  }

  directIncludersOf(id: number): readonly Role[] {
    return this.includers.get(id) ?? [];
  }

  /** The other roles whose requests this one's holders decide on. */
  withApprovers(id: number): Role[] {
    return this.roles.filter((role) => role.approvers?.id === id && role.id !== id);
  }

  /** Tells of any role whether this one may include it. */
  mayInclude(id: number): (role: Role) => boolean {
    const cyclic = this.givers(id);
    // Anyone with users:write may hand out USER and GUEST, so these must never lead to ADMIN.
    const tooStrong = cyclic.has(USER) || cyclic.has(GUEST) ? this.givers(ADMIN) : undefined;
    return (role) => !cyclic.has(role.id) && !tooStrong?.has(role.id);
  }

  /** The catalog as it would be with these roles added or replaced, and those removed. */
  with(changed: readonly Role[], removedIds: readonly number[] = []): RoleCatalog {
    const kept = new Map([...this.roles, ...changed].map((role) => [role.id, role]));
    for (const id of removedIds) kept.delete(id);
    const roles = [...kept.values()].toSorted((a, b) => a.id - b.id);
    return new RoleCatalog(
      this.revision,
      roles.map((role) => ({ ...role, approversId: role.approvers?.id })),
      roles.flatMap(({ id: roleId, includes }) =>
        includes.flatMap(({ id }) => (kept.has(id) ? { roleId, includedRoleId: id } : [])),
      ),
    );
  }

  /** The ids of the roles themselves and of all that include them, at any depth. */
  givers(...given: number[]): Set<number> {
    const ids = new Set(given);
    for (const reached of ids) {
      for (const role of this.directIncludersOf(reached)) ids.add(role.id);
    }
    return ids;
  }
}

/** The granted roles, and all that they include at any depth. */
export function rolesInEffect(grants: readonly { role: Role }[]): Set<Role> {
  const roles = new Set(grants.map(({ role }) => role));
  for (const { includes } of roles) for (const included of includes) roles.add(included);
  return roles;
}
