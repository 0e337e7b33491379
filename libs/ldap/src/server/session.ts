// What the protocol needs of the directory behind it.
import type { Scope } from '../messages/requests.js';
import type { Result } from '../messages/results.js';
import type { AttributeType } from '../model/attribute-types.js';
import type { Rdn } from '../model/dn.js';
import type { Entry } from '../model/entry.js';
import type { Filter } from '../model/filter.js';

/** An entry's place in the order of a search: a section of the tree, and a number within it. */
export type Position = readonly [section: number, id: number];

export interface Query {
  base: readonly Rdn[];
  scope: Scope;
  filter: Filter;
  /** Where the previous page ended. Only later entries are wanted. */
  after: Position;
}

/** An entry that the filter may match. */
export interface Candidate extends Entry {
  position: Position;
  /** For these, the entry itself needs only the values that the filter turns on. */
  lists?: readonly LongList[];
}

/** Values too many to read at once, and the attributes that share them. */
export interface LongList {
  types: readonly AttributeType[];
  values(): AsyncIterable<readonly string[]> | Iterable<readonly string[]>;
}

/** Entries that are at hand, or are read in steps once the search gets to them. A base is at hand. */
export type Batch = readonly Candidate[] | AsyncIterable<readonly Candidate[]>;

/** One for each connection. Its methods throw `LdapError` to refuse. */
export interface Session {
  /** Empty while it is anonymous. */
  readonly boundDn: string;
  bind(name: readonly Rdn[], password: string): Promise<void>;
  /** Makes it anonymous. */
  reset(): void;
  /** Throws if the bind has ceased to count. */
  confirm(): Promise<unknown>;
  /** All entries in the scope that the caller may see, but for any that surely do not match. */
  candidates(query: Query): Promise<Batch[]>;
  /** What to tell the client of any other error. */
  resultOf(error: unknown): Result;
  note(operation: string, result: Result, milliseconds: number): void;
}
