import { type FindOptionsWhere, In, type Repository } from 'typeorm';
import { findPage, type Listing } from './find-page.js';
import type { Page, PageRequest } from './page.js';

/** The entities on a page. `manager` finds their ids, for a listing that may be slow. */
export async function findEntityPage<Entity extends { id: number }>(
  repository: Repository<Entity>,
  listing: Listing,
  request: PageRequest,
  manager = repository.manager,
): Promise<Page<Entity>> {
  const page = await findPage(manager, listing, request);
  const found = await repository.findBy({ id: In(page.items) } as FindOptionsWhere<Entity>);
  const byId = new Map(found.map((entity) => [entity.id, entity]));
  return { ...page, items: page.items.flatMap((id) => byId.get(id) ?? []) };
}
