import { Injectable } from '@nestjs/common';
import {
  type ApplicationChanges,
  ApplicationEditor,
  applicationVersion,
  readApplications,
} from '@rolebook/applications';
import { Database, type Transaction } from '@rolebook/database';
import {
  type Actor,
  editedRole,
  enforce,
  type ExpectedVersions,
  policy,
  Refusal,
  requireVersion,
  RoleCatalogCache,
  type RolePatch,
  RoleResolver,
  roleVersion,
  withFreshActor,
} from '@rolebook/directory';
import type { AccessChange } from '../model/plan.js';
import { accessChanges } from './access-changes.js';
import type { AccessModel } from './access-difference.js';

/** Tells who would gain and lose what by one edit. It saves nothing, and takes no lock. */
@Injectable()
export class AccessPreview {
  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
    private readonly editor: ApplicationEditor,
  ) {}

  ofRole(
    caller: Actor,
    id: number,
    patch: RolePatch,
    expected: ExpectedVersions,
  ): Promise<AccessChange[]> {
    return this.compare(caller, ({ catalog, applications }, resolver) => {
      const role = catalog.get(id);
      requireVersion(expected, roleVersion(role), 'role');
      return { catalog: catalog.with([editedRole(role, patch, resolver)]), applications };
    });
  }

  ofApplication(
    caller: Actor,
    id: number,
    changes: ApplicationChanges,
    expected: ExpectedVersions,
  ): Promise<AccessChange[]> {
    return this.compare(caller, async ({ catalog, applications }, resolver, tx) => {
      const application = applications.find((candidate) => candidate.id === id);
      if (!application) throw Refusal.notFound('application');
      requireVersion(expected, applicationVersion(application), 'application');
      const edited = await this.editor.edit(tx, application, changes, resolver, applications);
      return { catalog, applications: applications.map((one) => (one.id === id ? edited : one)) };
    });
  }

  private compare(
    caller: Actor,
    edit: (
      before: AccessModel,
      resolver: RoleResolver,
      tx: Transaction,
    ) => AccessModel | Promise<AccessModel>,
  ): Promise<AccessChange[]> {
    return this.database.dryRun(
      withFreshActor(caller, async (tx, actor) => {
        enforce(policy.administer(actor));
        const catalog = await this.catalogs.within(tx);
        const before = { catalog, applications: await readApplications(tx.manager, catalog) };
        const after = await edit(before, new RoleResolver(catalog, tx, actor), tx);
        return accessChanges(tx, before, after);
      }),
    );
  }
}
