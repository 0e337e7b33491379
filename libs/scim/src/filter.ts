export const OPERATORS = ['eq', 'co', 'sw', 'ew', 'gt', 'ge', 'lt', 'le'] as const;
export type Operator = (typeof OPERATORS)[number];

/** `ne` is read as the negation of `eq`, and `eq null` as that of `pr`. */
export type Filter =
  | { kind: 'and' | 'or'; filters: Filter[] }
  | { kind: 'not'; filter: Filter }
  /** `emails[type eq "work"]`: one and the same item meets the whole inner filter. */
  | { kind: 'some'; attribute: string; filter: Filter }
  | { kind: 'present'; attribute: string }
  /** The value is text until the attribute's type is known, since not all clients quote it. */
  | { kind: 'compare'; attribute: string; operator: Operator; value: string };

/** The target of a PATCH operation: `emails[type eq "work"].value` has all three parts. */
export interface Path {
  attribute: string;
  filter?: Filter;
  subAttribute?: string;
}
