import { Injectable } from '@nestjs/common';
import { type Transaction, Vault } from '@rolebook/database';
import type { RoleCatalog, RoleResolver } from '@rolebook/directory';
import { blankProvider, editedProvider, namedRoleIds, type Provider } from '@rolebook/providers';
import type { ItemOf } from '../model/document.js';
import { Faults } from './faults.js';
import { inStoredOrder, type PlanOptions, prunedFrom } from './revisions.js';

@Injectable()
export class WantedProviders {
  constructor(private readonly vault: Vault) {}

  /** All providers as the list would leave them. `resolver` has the wanted roles. */
  async of(
    tx: Transaction,
    resolver: RoleResolver,
    stored: { providers: readonly Provider[]; catalog: RoleCatalog },
    list: readonly ItemOf<'providers'>[] | undefined,
    options: PlanOptions,
  ): Promise<Provider[]> {
    const faults = new Faults();
    const pruned = prunedFrom('providers', list, stored.providers, options, faults);
    const edited = await faults.ofEach('providers', list ?? [], (item) => {
      const before = stored.providers.find(({ name }) => name === item.name);
      // The stored issuer is what a new one is compared with, before the stored secret may go there.
      const { id = tx.next('providers'), sealedSecret = '', issuer = '' } = before ?? {};
      const blank = { ...blankProvider(id, item.name), sealedSecret, issuer };
      const after = editedProvider(
        blank,
        { ...item, issuer: item.issuer ?? null },
        resolver,
        this.vault,
      );
      return {
        ...after,
        domains: inStoredOrder(after.domains, before?.domains),
        groupRoles: inStoredOrder(after.groupRoles, before?.groupRoles),
      };
    });
    const unlisted = stored.providers.filter(
      (provider) => !pruned.includes(provider) && !list?.some(({ name }) => name === provider.name),
    );
    for (const provider of unlisted) {
      const dependents = { code: 'named-provider', name: provider.name } as const;
      for (const id of new Set(namedRoleIds(provider))) {
        const role = stored.catalog.get(id).name;
        if (!resolver.catalog.byId(id))
          faults.add('roles', { code: 'pruned-role-in-use', role, dependents });
      }
    }
    faults.refuseIfAny();
    return [...unlisted, ...edited];
  }
}
