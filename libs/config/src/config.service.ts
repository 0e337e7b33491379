import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '@rolebook/database';
import {
  type Actor,
  ADMIN,
  enforce,
  type FreshActor,
  policy,
  Refusal,
  RoleCatalogCache,
  UserReader,
  withFreshActor,
} from '@rolebook/directory';
import { accessChanges } from './access/access-changes.js';
import { ConfigWriter } from './config-writer.js';
import { type ExportedDocument, exportedDocument } from './exported-document.js';
import type { ConfigFile } from './files/config-file.js';
import type { ConfigDocument } from './model/document.js';
import type { Plan } from './model/plan.js';
import { readState } from './model/state.js';
import { changesOf } from './planning/changes.js';
import { parseDocument, Planner } from './planning/planner.js';
import type { PlanOptions } from './planning/revisions.js';

/** Roles, applications and providers as one document. */
@Injectable()
export class ConfigService {
  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
    private readonly users: UserReader,
    private readonly planner: Planner,
    private readonly writer: ConfigWriter,
  ) {}

  async export(actor: Actor): Promise<ExportedDocument> {
    enforce(policy.beAdmin(actor));
    return this.database.dryRun(async (tx) => {
      const state = await readState(tx, await this.catalogs.within(tx));
      const ids = state.applications.flatMap(({ serviceUser }) => serviceUser ?? []);
      const users = await this.users.byIds(ids, tx);
      return exportedDocument(state, new Map(users.map(({ id, username }) => [id, username])));
    });
  }

  /** What `apply` would do. It takes no lock, and a read-only token is enough. */
  plan(caller: Actor, file: ConfigFile, { prune }: Pick<PlanOptions, 'prune'> = {}): Promise<Plan> {
    return file.use((input, mayBeCutOff) => {
      const document = parseDocument(input);
      return this.database.dryRun(
        withFreshActor(caller, (tx, actor) => {
          enforce(policy.beAdmin(actor));
          return this.run(tx, actor, document, { prune, mayBeCutOff });
        }),
      );
    });
  }

  apply(
    caller: Actor,
    file: ConfigFile,
    { prune }: Pick<PlanOptions, 'prune'> = {},
  ): Promise<Plan> {
    return file.use((input, mayBeCutOff) => {
      const document = parseDocument(input);
      return this.database.write(
        withFreshActor(caller, (tx, actor) => {
          enforce(policy.administer(actor));
          return this.run(tx, actor, document, { prune, mayBeCutOff });
        }),
      );
    });
  }

  private async run(
    tx: Transaction,
    actor: FreshActor,
    document: ConfigDocument,
    options: PlanOptions,
  ): Promise<Plan> {
    const stored = await readState(tx, await this.catalogs.within(tx));
    const transition = await this.planner.plan(tx, actor, stored, document, options);
    const changes = await changesOf(tx, transition);
    if (changes.length === 0) return { changes, access: [] };
    const regranted = new Map(
      transition.users.map(({ after }) => [after.id, after.grants.map(({ roleId }) => roleId)]),
    );
    const access = await accessChanges(tx, stored, transition.after, regranted);
    try {
      await this.writer.write(tx, actor, transition);
    } catch (error) {
      if (!(error instanceof Refusal) || error.reason.code !== 'last-admin') throw error;
      const place = document.roles?.findIndex(
        ({ name }) => stored.catalog.byName(name)?.id === ADMIN,
      );
      const { kind, reason } = error;
      throw new Refusal(kind, reason, [{ field: `roles[${place}].members`, reason }]);
    }
    return { changes, access };
  }
}
