import { Injectable } from '@nestjs/common';
import {
  type Application,
  ApplicationEditor,
  blankApplication,
  loadProducts,
  namedRoles,
  referencesTo,
  withNewSecret,
} from '@rolebook/applications';
import type { Transaction } from '@rolebook/database';
import type { Role, RoleResolver } from '@rolebook/directory';
import type { ItemOf } from '../model/document.js';
import { Faults } from './faults.js';
import { inStoredOrder, type PlanOptions, prunedFrom } from './revisions.js';

type Item = ItemOf<'applications'>;

@Injectable()
export class WantedApplications {
  constructor(private readonly editor: ApplicationEditor) {}

  /** All applications as the list would leave them. `resolver` has the wanted roles. */
  async of(
    tx: Transaction,
    resolver: RoleResolver,
    stored: readonly Application[],
    list: readonly Item[] | undefined,
    options: PlanOptions,
  ): Promise<Application[]> {
    const faults = new Faults();
    const pruned = prunedFrom('applications', list, stored, options, faults);
    const listed = (list ?? []).map((item) => {
      const before = stored.find(({ name }) => name === item.name);
      return { item, before, blank: blankFor(tx, item, before) };
    });
    const last = listed.at(-1);
    if (
      options.mayBeCutOff === 'applications' &&
      last?.before?.roles.length &&
      !('roles' in last.item)
    )
      faults.add(`applications[${listed.length - 1}]`, { code: 'roles-may-be-cut-off' });
    const unlisted = stored.filter(
      (application) =>
        !pruned.includes(application) && listed.every(({ before }) => before !== application),
    );
    // Each is checked against the others' wanted audiences, so that their order does not matter.
    const all = [
      ...unlisted,
      ...listed.map(({ item, blank }) => ({ ...blank, audience: item.audience ?? null })),
    ].toSorted((a, b) => a.id - b.id);

    const edited = await faults.ofEach('applications', listed, async ({ item, before, blank }) => {
      const title = item.title ?? (await productTitleOf(item));
      const changes = {
        ...item,
        title,
        product: item.product ?? null,
        serviceUser: item.serviceUser ?? null,
      };
      const after = withGivenUris(
        await this.editor.edit(tx, blank, changes, resolver, all),
        item,
        before,
      );
      return before || after.public || after.secretHash ? after : withNewSecret(after).application;
    });
    const kept = unlisted.map((application) => ({
      ...withWantedRoles(application, resolver, faults),
      ...referencesTo(application.apiIds, all),
    }));
    faults.refuseIfAny();
    return [...kept, ...edited];
  }
}

/** It keeps what a file cannot give again, and what the rules compare a change with. */
function blankFor(tx: Transaction, { name, clientId }: Item, before?: Application): Application {
  if (!before) return blankApplication(tx.next('applications'), name, clientId ?? name);
  const { id, secretHash, serviceUser, product } = before;
  return { ...blankApplication(id, name, before.clientId), secretHash, serviceUser, product };
}

async function productTitleOf({ product }: Item): Promise<string | undefined> {
  return product ? (await loadProducts()).find(({ name }) => name === product)?.title : undefined;
}

/** A product fills in only the URIs that the item leaves out, and not those that it gives as empty. */
function withGivenUris(after: Application, item: Item, before?: Application): Application {
  const {
    redirectUris = after.redirectUris,
    postLogoutRedirectUris = after.postLogoutRedirectUris,
    backchannelLogoutUri = after.backchannelLogoutUri,
  } = item;
  return {
    ...after,
    redirectUris: inStoredOrder(redirectUris ?? [], before?.redirectUris),
    postLogoutRedirectUris: inStoredOrder(
      postLogoutRedirectUris ?? [],
      before?.postLogoutRedirectUris,
    ),
    backchannelLogoutUri,
  };
}

function withWantedRoles(
  application: Application,
  { catalog }: RoleResolver,
  faults: Faults,
): Application {
  for (const { id, name: role } of namedRoles(application)) {
    const dependents = { code: 'named-application', name: application.name } as const;
    if (!catalog.byId(id)) faults.add('roles', { code: 'pruned-role-in-use', role, dependents });
  }
  return {
    ...application,
    roles: application.roles.map((role): Role => catalog.byId(role.id) ?? role),
  };
}
