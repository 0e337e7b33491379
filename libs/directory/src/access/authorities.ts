import { endOf } from '../fields/instant.js';
import { ADMIN } from '../model/built-in-roles.js';
import type { Role } from '../model/role.entity.js';

/** Rolebook's own permissions. ADMIN has these, but none that applications define. */
const PERMISSIONS = [
  'audit:read',
  'metrics:read',
  'roles:read',
  'users:provision',
  'users:read',
  'users:write',
] as const;
export type Permission = (typeof PERMISSIONS)[number];

export interface ExplainedAuthority {
  name: string;
  /** From the granted role to the one that is, or has, this authority. */
  via: string[];
  expiresAt: number | null;
}

/** A role that is held in effect, and the way to it from a grant. */
interface Holding {
  role: Pick<Role, 'id' | 'name' | 'permissions' | 'requiresSecondFactor'>;
  expiresAt: number | null;
  includedBy?: Holding;
}

/**
 * The roles and permissions that someone holds, included ones too, at the instant their grants
 * were read.
 */
export class Authorities {
  readonly isAdmin: boolean;
  readonly requireSecondFactor: boolean;
  readonly roleNames: readonly string[];
  /** When the first of them ends. */
  readonly validUntil: number;
  private readonly permissions = new Map<string, Holding>();

  /** `roles` is ordered so that the first holding with a permission is the one that explains it. */
  private constructor(private readonly roles: ReadonlyMap<number, Holding>) {
    this.isAdmin = roles.has(ADMIN);
    this.requireSecondFactor = [...roles.values()].some(({ role }) => role.requiresSecondFactor);
    this.roleNames = [...roles.values()].map(({ role }) => role.name).toSorted();
    this.validUntil = [...roles.values()].reduce(
      (end, { expiresAt }) => Math.min(end, endOf(expiresAt)),
      Infinity,
    );
    for (const holding of roles.values()) {
      for (const name of permissionsOf(holding.role)) {
        if (!this.permissions.has(name)) this.permissions.set(name, holding);
      }
    }
  }

  /** Where several chains give a role, the one that ends last counts, and of those the shortest. */
  static of(grants: readonly { role: Role; expiresAt: number | null }[]): Authorities {
    const held = new Map<number, Holding>();
    const ends = [...new Set(grants.map((grant) => grant.expiresAt))];
    for (const expiresAt of ends.toSorted((a, b) => endOf(b) - endOf(a))) {
      const queue: (Holding & { role: Role })[] = grants
        .filter((grant) => grant.expiresAt === expiresAt)
        .map(({ role }) => ({ role, expiresAt }));
      for (const holding of queue) {
        if (held.has(holding.role.id)) continue;
        held.set(holding.role.id, holding);
        for (const role of holding.role.includes)
          queue.push({ role, expiresAt, includedBy: holding });
      }
    }
    return new Authorities(held);
  }

  static unlimited(): Authorities {
    const role = { id: ADMIN, name: 'ADMIN', permissions: [], requiresSecondFactor: false };
    return new Authorities(new Map([[ADMIN, { role, expiresAt: null }]]));
  }

  hasPermission(name: string): boolean {
    return this.permissions.has(name);
  }

  permissionNames(): string[] {
    return [...this.permissions.keys()].toSorted();
  }

  hasRole(id: number): boolean {
    return this.roles.has(id);
  }

  roleIds(): number[] {
    return [...this.roles.keys()];
  }

  /** Whether the role is held, and has a permission of its own. */
  hasPermissionBy(id: number): boolean {
    const holding = this.roles.get(id);
    return holding !== undefined && permissionsOf(holding.role).length > 0;
  }

  hasRoleUntil(id: number, expiresAt: number | null): boolean {
    const holding = this.roles.get(id);
    return holding !== undefined && endOf(holding.expiresAt) >= endOf(expiresAt);
  }

  explainRole(id: number): ExplainedAuthority | undefined {
    const holding = this.roles.get(id);
    return holding && explanation(holding.role.name, holding);
  }

  explainPermission(name: string): ExplainedAuthority | undefined {
    const holding = this.permissions.get(name);
    return holding && explanation(name, holding);
  }

  explain(): { roles: ExplainedAuthority[]; permissions: ExplainedAuthority[] } {
    return {
      roles: explained([...this.roles.values()].map((holding) => [holding.role.name, holding])),
      permissions: explained([...this.permissions]),
    };
  }
}

/** The role's own permissions, without those of the roles that it includes. */
export function permissionsOf({ id, permissions }: Holding['role']): readonly string[] {
  return id === ADMIN ? [...PERMISSIONS, ...permissions] : permissions;
}

function explained(entries: [string, Holding][]): ExplainedAuthority[] {
  return entries
    .map(([name, holding]) => explanation(name, holding))
    .toSorted((a, b) => (a.name < b.name ? -1 : 1));
}

function explanation(name: string, holding: Holding): ExplainedAuthority {
  return { name, via: chainTo(holding), expiresAt: holding.expiresAt };
}

function chainTo(holding: Holding): string[] {
  const names: string[] = [];
  for (let link: Holding | undefined = holding; link; link = link.includedBy) {
    names.unshift(link.role.name);
  }
  return names;
}
