import type { Transaction } from '@rolebook/database';
import { enforce } from '../access/decision.js';
import type { FreshActor } from '../access/fresh-actor.js';
import * as policy from '../access/policy.js';
import { requireVisible } from '../fields/invisible.js';
import { keyOf } from '../fields/key.js';
import { idIn } from '../fields/query.js';
import type { RoleCatalog } from '../model/role-catalog.js';
import { blankRole, type Role } from '../model/role.entity.js';
import { Refusal } from '../refusals/refusal.js';
import type { RoleRef } from './role.fields.js';

/** Turns the role references of one transaction into roles, and drafts those that are new. */
export class RoleResolver {
  private readonly drafts = new Map<string, Role>();
  private taken = 0;

  constructor(
    readonly catalog: RoleCatalog,
    private readonly tx: Transaction,
    private readonly actor: FreshActor,
  ) {}

  /** The drafts made since the last call. They must be inserted before anything refers to them. */
  takeDrafts(): Role[] {
    const fresh = [...this.drafts.values()].slice(this.taken);
    this.taken = this.drafts.size;
    return fresh;
  }

  named(name: string): Role | undefined {
    return this.catalog.byName(name) ?? this.drafts.get(keyOf(name));
  }

  draft(name: string, description: string | null, field: string): Role {
    enforce(policy.administer(this.actor));
    requireVisible(name, field);
    const role = { ...blankRole(this.tx.next('roles'), name), description };
    this.drafts.set(keyOf(name), role);
    return role;
  }

  existing(ref: RoleRef, field: string): Role {
    const role = this.find(ref, field);
    if (role) return role;
    throw Refusal.invalid(field, { code: 'unknown-role', role: String(ref.id ?? ref.name) });
  }

  /** A reference with a name and a description may be to a role that does not exist yet. */
  existingOrNew(ref: RoleRef, field: string): Role {
    const { id, name, description } = ref;
    const describesRole = id === undefined && name !== undefined && description !== undefined;
    return describesRole && !this.named(name)
      ? this.draft(name, description, field)
      : this.existing(ref, field);
  }

  private find({ id, name, mayBeId }: RoleRef, field: string): Role | undefined {
    const named = name === undefined ? undefined : this.named(name);
    if (id === undefined) {
      return named ?? (mayBeId ? this.catalog.byId(idIn(name ?? '') ?? 0) : undefined);
    }
    if (named && named.id !== id) {
      throw Refusal.invalid(field, { code: 'role-id-and-name-differ' });
    }
    return this.catalog.byId(id);
  }
}
