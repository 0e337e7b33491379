import { HttpStatus } from '@nestjs/common';
import { type Fault, faultsOf } from '@rolebook/directory';
import type { z } from 'zod';
import { HttpRefusal } from './http-refusal.js';
import type { Request } from './request.js';

/** An exact lookup for nothing must find no one, and a bare `?dryRun` must not pass for none. */
const KEPT_IF_BLANK = new Set(['username', 'email', 'name', 'hashes', 'dryRun', 'createRoles']);

/** The query parameter by which a page's form allows a question before it is saved. */
export const PREVIEW = '_preview';

export class BadQuery extends HttpRefusal {
  constructor(faults: readonly Fault[]) {
    super(HttpStatus.BAD_REQUEST, { code: 'invalid-query', faults }, faults);
  }
}

/** The query without the blank fields that a search form sends. */
export function filledQuery({ query }: Pick<Request, 'query'>): Record<string, string> {
  const filled: [string, string][] = [];
  for (const [field, value = ''] of Object.entries(query)) {
    if (Array.isArray(value))
      throw new BadQuery([{ field, reason: { code: 'repeated-parameter' } }]);
    if (value !== '' || KEPT_IF_BLANK.has(field)) filled.push([field, value]);
  }
  return Object.fromEntries(filled);
}

export function parseQuery<Schema extends z.ZodObject>(
  schema: Schema,
  request: Pick<Request, 'query'>,
): z.output<Schema> {
  refuseUnknownParameters(request, Object.keys(schema.shape));
  const query = filledQuery(request);
  const result = schema.safeParse(query);
  if (!result.success) throw new BadQuery(faultsOf(schema, query));
  return result.data;
}

/** Refuses unknown parameters, also blank ones, which {@link filledQuery} drops. */
export function refuseUnknownParameters(
  { query }: Pick<Request, 'query'>,
  known: readonly string[],
): void {
  const unknown = Object.keys(query).filter((name) => !known.includes(name));
  if (unknown.length > 0)
    throw new BadQuery(unknown.map((field) => ({ field, reason: { code: 'unknown-field' } })));
}
