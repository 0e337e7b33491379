import type { Transaction } from '@rolebook/database';
import {
  blankRole,
  editedRole,
  type FreshActor,
  isBuiltIn,
  requireVisible,
  type Role,
  type RoleCatalog,
  RoleResolver,
} from '@rolebook/directory';
import type { ItemOf } from '../model/document.js';
import { Faults } from './faults.js';
import { inStoredOrder, type PlanOptions, prunedFrom } from './revisions.js';

/** The catalog as the list would leave it. */
export async function wantedRoles(
  tx: Transaction,
  actor: FreshActor,
  stored: RoleCatalog,
  list: readonly ItemOf<'roles'>[] | undefined,
  options: PlanOptions,
): Promise<RoleCatalog> {
  const faults = new Faults();
  const items = list ?? [];
  const deletable = stored.roles.filter((role) => !isBuiltIn(role) && !role.provisioned);
  const pruned = prunedFrom('roles', list, deletable, options, faults).map(({ id }) => id);
  const blanks = await faults.ofEach('roles', items, ({ name }) => {
    const known = stored.byName(name);
    if (known) return { ...blankRole(known.id, known.name), groupName: known.groupName };
    requireVisible(name, 'name');
    return blankRole(tx.next('roles'), name);
  });
  faults.refuseIfAny();

  const withItems = async (catalog: RoleCatalog): Promise<RoleCatalog> => {
    const resolver = new RoleResolver(catalog, tx, actor);
    const roles = await faults.ofEach('roles', items, (item): Role => {
      const role = editedRole(resolver.existing({ name: item.name }, 'name'), item, resolver);
      return {
        ...role,
        permissions: inStoredOrder(role.permissions, stored.byId(role.id)?.permissions),
      };
    });
    faults.refuseIfAny();
    return catalog.with(roles);
  };
  // The first round links the roles up. The second checks each one's inclusions against all the
  // others' new ones, so that no state in between counts.
  return withItems(await withItems(stored.with(blanks, pruned)));
}
