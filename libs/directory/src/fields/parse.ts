import type { PagingReason } from '@rolebook/database';
import type { z } from 'zod';
import type { Fault, Reason } from '../refusals/reason.js';
import { Refusal } from '../refusals/refusal.js';

type Issue = z.core.$ZodIssue;

const NAMED_TYPES = ['string', 'boolean', 'array', 'object', 'number', 'int'] as const;

/** Zod takes only text as a rule's error, so the reason travels through it as JSON. */
export function zodError(reason: Reason): string {
  return JSON.stringify(reason);
}

export function parse<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw Refusal.ofFaults('invalid', faultsOf(schema, input));
}

/** Everything that is wrong with the input, in words for the person who typed it. */
export function faultsOf(schema: z.ZodType, input: unknown): Fault[] {
  const { error } = schema.safeParse(input, { error: (issue) => zodError(defaultReason(issue)) });
  return error?.issues.flatMap((issue) => flatten(issue, [])) ?? [];
}

function flatten(issue: Issue, parent: PropertyKey[]): Fault[] {
  const path = [...parent, ...issue.path];
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key): Fault => ({
      field: fieldOf([...path, key]),
      reason: { code: 'unknown-field' },
    }));
  }
  const meant = issue.code === 'invalid_union' ? closest(issue.errors) : undefined;
  if (meant) return meant.flatMap((inner) => flatten(inner, path));
  return [{ field: fieldOf(path), reason: reasonIn(issue) }];
}

function reasonIn({ message }: Issue): Reason {
  if (!message.startsWith('{')) return { code: 'invalid-value' };
  return JSON.parse(message) as Reason | PagingReason;
}

/** Of a union's alternatives, the one that the input comes nearest to. */
function closest(alternatives: Issue[][]): Issue[] | undefined {
  const distance = (issues: Issue[]): number =>
    issues.reduce((sum, issue) => sum + ('keys' in issue ? issue.keys.length : 1), 0);
  return alternatives
    .filter((issues) => !issues.some(({ code, path }) => code === 'invalid_type' && !path.length))
    .toSorted((a, b) => distance(a) - distance(b))[0];
}

/** A path as a fault names it, such as `roles[3].name`. */
export function fieldOf(path: readonly PropertyKey[]): string {
  return path
    .map((key, depth) =>
      typeof key === 'number' ? `[${key}]` : `${depth ? '.' : ''}${String(key)}`,
    )
    .join('');
}

function defaultReason(issue: z.core.$ZodRawIssue): Reason {
  if (issue.input === undefined) return { code: 'value-required' };
  if (issue.code === 'invalid_type') {
    const variant = NAMED_TYPES.find((type) => type === issue.expected);
    return variant
      ? { code: 'wrong-type', variant }
      : { code: 'wrong-type', variant: 'unnamed', type: issue.expected };
  }
  if (issue.code === 'too_small' && issue.origin === 'string') {
    return issue.minimum === 1
      ? { code: 'empty-value' }
      : { code: 'too-short', min: Number(issue.minimum) };
  }
  if (issue.code === 'too_big' && ['string', 'array'].includes(issue.origin)) {
    return {
      code: issue.origin === 'array' ? 'too-many-entries' : 'too-long',
      max: Number(issue.maximum),
    };
  }
  return { code: 'invalid-value' };
}
