import type { Field } from './fields.js';

/** Paths by relation; the renderers make them absolute. One with a `{` is a URI template. */
export type Links = { self?: string } & Record<string, string | undefined>;

export interface Action {
  title: string;
  method: 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  target: string;
  contentType?: string;
  fields: readonly Field[];
}

/** By name, which clients rely on. An action that the caller may not use is undefined. */
export type Actions = Record<string, Action | undefined>;

const noActions = (): Actions => ({});

/** What an assembler makes of an entity, and what every format is rendered from. */
export class Resource<Data extends object = object> {
  constructor(
    /** The fields. A value may be another resource, or a list of them. */
    readonly data: Data,
    readonly links: Links,
    /** A function, since only the formats that show actions should pay for them. */
    readonly actions: () => Actions = noActions,
    /** Names the state that conditional requests compare. */
    readonly version?: () => string,
  ) {}
}

export interface Totals {
  size: number;
  number: number;
  totalElements: number;
  totalPages: number;
}

export class Collection<Data extends object = object> {
  constructor(
    readonly rel: string,
    readonly items: readonly Resource<Data>[],
    readonly links: Links,
    readonly actions: () => Actions = noActions,
    readonly totals?: Totals,
  ) {}
}

export type Representable = Resource | Collection;

/** For a view that shows one item as it shows many. */
export function asCollection<Data extends object>(
  subject: Resource<Data> | Collection<Data>,
): Collection<Data> {
  return subject instanceof Collection ? subject : new Collection('items', [subject], {});
}
