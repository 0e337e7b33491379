import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { RoleCatalog } from '../model/role-catalog.js';
import type { Role } from '../model/role.entity.js';
import type { Phrase } from '../refusals/reason.js';
import { Refusal } from '../refusals/refusal.js';

/** Names what would change its meaning without the role, such as "the application wiki". */
type Finder = (manager: EntityManager, catalog: RoleCatalog, roleId: number) => Promise<Phrase[]>;

/** Lets other features keep a role from being deleted. */
@Injectable()
export class RoleDependents {
  private readonly finders: Finder[] = [];

  add(finder: Finder): void {
    this.finders.push(finder);
  }

  async requireNone(manager: EntityManager, catalog: RoleCatalog, role: Role): Promise<void> {
    const dependents: Phrase[] = [];
    for (const find of this.finders) dependents.push(...(await find(manager, catalog, role.id)));
    if (dependents.length > 0)
      throw new Refusal('conflict', { code: 'role-has-dependents', role: role.name, dependents });
  }
}
