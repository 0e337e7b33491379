import type { Page } from '@rolebook/database';
import {
  type Actions,
  Collection,
  type Links,
  pagingLinks,
  type Resource,
} from '@rolebook/hypermedia';
import type { z } from 'zod';

export type SentParameters = Record<string, string>;

interface CollectionSource<Entity, Dto extends object> {
  rel: string;
  path: string;
  page: Page<Entity>;
  sent: SentParameters;
  toResource: (entity: Entity) => Resource<Dto>;
  /** The query's schema, if the collection has filters. */
  search?: z.ZodObject;
  links?: Links;
  actions?: () => Actions;
}

export function collectionOf<Entity, Dto extends object>(
  source: CollectionSource<Entity, Dto>,
): Collection<Dto> {
  const { rel, path, page, sent, toResource, search, actions } = source;
  const variables = Object.keys(search?.shape ?? {}).filter((name) => name !== 'cursor');
  const links = Object.assign(
    pagingLinks(path, sent, page),
    { search: search && `${path}{?${variables.join(',')}}` },
    source.links,
  );
  return new Collection(rel, page.items.map(toResource), links, actions, page.totals);
}
