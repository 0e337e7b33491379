import { Injectable } from '@nestjs/common';
import { Database } from '@rolebook/database';
import { type RoleCatalog, RoleCatalogCache } from '@rolebook/directory';
import type { EntityManager } from 'typeorm';
import { referencesTo } from './api-references.js';
import { ApplicationRole } from './application-role.entity.js';
import { Application } from './application.entity.js';
import { rolesIn } from './claim-rules.js';

/** Applications are few, so all stay in memory. A change to one advances the roles' revision. */
@Injectable()
export class ApplicationCatalog {
  private readonly loaded = new WeakMap<RoleCatalog, Promise<Application[]>>();

  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
  ) {}

  /** Give the catalog of a user who has just been read, to save asking the database for the revision. */
  async all(known?: RoleCatalog): Promise<readonly Application[]> {
    const catalog = known ?? (await this.catalogs.current());
    const applications = this.loaded.get(catalog) ?? this.load(catalog);
    this.loaded.set(catalog, applications);
    return applications;
  }

  async byId(id: number): Promise<Application | undefined> {
    return (await this.all()).find((application) => application.id === id);
  }

  async byName(name: string): Promise<Application | undefined> {
    return (await this.all()).find((application) => application.name === name);
  }

  async byClientId(clientId: string, known?: RoleCatalog): Promise<Application | undefined> {
    return (await this.all(known)).find((application) => application.clientId === clientId);
  }

  private async load(catalog: RoleCatalog): Promise<Application[]> {
    try {
      const applications = await readApplications(this.database.reader, catalog);
      // Half of a change could look like an application with no roles, which is open to all.
      return (await this.catalogs.current()) === catalog ? applications : [...(await this.all())];
    } catch (error) {
      this.loaded.delete(catalog);
      throw error;
    }
  }
}

export async function readApplications(
  manager: EntityManager,
  catalog: RoleCatalog,
): Promise<Application[]> {
  const applications = await manager.find(Application, { order: { id: 'ASC' } });
  const links = await manager.find(ApplicationRole, { order: { roleId: 'ASC' } });
  for (const application of applications) {
    // Version 0.2 wrote none, and used the name.
    application.clientId ||= application.name;
    // Null if the application is older than the column.
    application.claims ??= {};
    Object.assign(application, referencesTo(application.apiIds ?? [], applications));
    application.claimRoles = rolesIn(application.claims, catalog);
    application.roles = links.flatMap(
      ({ applicationId, roleId }) =>
        (applicationId === application.id && catalog.byId(roleId)) || [],
    );
  }
  return applications;
}
