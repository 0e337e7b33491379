import { type Application, readApplications } from '@rolebook/applications';
import type { Transaction } from '@rolebook/database';
import type { RoleCatalog } from '@rolebook/directory';
import { Provider } from '@rolebook/providers';

/** All that a document can describe, but for members. */
export interface State {
  catalog: RoleCatalog;
  applications: readonly Application[];
  providers: readonly Provider[];
}

export async function readState({ manager }: Transaction, catalog: RoleCatalog): Promise<State> {
  return {
    catalog,
    applications: await readApplications(manager, catalog),
    providers: await manager.find(Provider, { order: { id: 'ASC' } }),
  };
}
