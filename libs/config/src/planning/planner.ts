import { Injectable } from '@nestjs/common';
import type { Transaction } from '@rolebook/database';
import {
  type FreshActor,
  parse,
  Refusal,
  RoleResolver,
  type UserUpdate,
} from '@rolebook/directory';
import { type ConfigDocument, configDocument, LISTS } from '../model/document.js';
import type { State } from '../model/state.js';
import type { PlanOptions } from './revisions.js';
import { WantedApplications } from './wanted-applications.js';
import { WantedMembers } from './wanted-members.js';
import { WantedProviders } from './wanted-providers.js';
import { wantedRoles } from './wanted-roles.js';

/** What a document would make of the directory. */
export interface Transition {
  before: State;
  after: State;
  users: UserUpdate[];
}

export function parseDocument(input: unknown): ConfigDocument {
  const document = parse(configDocument, input ?? {});
  if (LISTS.some((list) => document[list])) return document;
  throw Refusal.invalid('', { code: 'empty-config' });
}

/** Works out the wanted state in memory, by the same rules as the single changes. It writes nothing. */
@Injectable()
export class Planner {
  constructor(
    private readonly applications: WantedApplications,
    private readonly providers: WantedProviders,
    private readonly members: WantedMembers,
  ) {}

  async plan(
    tx: Transaction,
    actor: FreshActor,
    before: State,
    document: ConfigDocument,
    options: PlanOptions,
  ): Promise<Transition> {
    const catalog = await wantedRoles(tx, actor, before.catalog, document.roles, options);
    const resolver = new RoleResolver(catalog, tx, actor);
    const after = {
      catalog,
      applications: await this.applications.of(
        tx,
        resolver,
        before.applications,
        document.applications,
        options,
      ),
      providers: await this.providers.of(tx, resolver, before, document.providers, options),
    };
    const deleted = before.catalog.roles.filter(({ id }) => !catalog.byId(id));
    return {
      before,
      after,
      users: await this.members.of(tx, catalog, document.roles ?? [], deleted),
    };
  }
}
