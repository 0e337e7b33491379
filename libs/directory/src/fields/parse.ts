import type { z } from 'zod';
import { type Fault, Refusal } from '../refusals/refusal.js';

type Issue = z.core.$ZodIssue;

const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  number: 'a number',
  int: 'a whole number',
};

export function parse<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw Refusal.ofFaults('invalid', faultsOf(schema, input));
}

/** Everything that is wrong with the input, in words for the person who typed it. */
export function faultsOf(schema: z.ZodType, input: unknown): Fault[] {
  const { error } = schema.safeParse(input, { error: messageOf });
  return error?.issues.flatMap((issue) => flatten(issue, [])) ?? [];
}

function flatten(issue: Issue, parent: PropertyKey[]): Fault[] {
  const path = [...parent, ...issue.path];
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => ({ field: fieldOf([...path, key]), message: 'is not known' }));
  }
  const meant = issue.code === 'invalid_union' ? closest(issue.errors) : undefined;
  if (meant) return meant.flatMap((inner) => flatten(inner, path));
  return [{ field: fieldOf(path), message: issue.message }];
}

/** Of a union's alternatives, the one that the input comes nearest to. */
function closest(alternatives: Issue[][]): Issue[] | undefined {
  const distance = (issues: Issue[]): number =>
    issues.reduce((sum, issue) => sum + ('keys' in issue ? issue.keys.length : 1), 0);
  return alternatives
    .filter((issues) => !issues.some(({ code, path }) => code === 'invalid_type' && !path.length))
    .toSorted((a, b) => distance(a) - distance(b))[0];
}

function fieldOf(path: PropertyKey[]): string {
  return path
    .map((key, depth) =>
      typeof key === 'number' ? `[${key}]` : `${depth ? '.' : ''}${String(key)}`,
    )
    .join('');
}

function messageOf(issue: z.core.$ZodRawIssue): string {
  if (issue.input === undefined) return 'is required';
  if (issue.code === 'invalid_type')
    return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}`;
  if (issue.code === 'too_small' && issue.origin === 'string') {
    return issue.minimum === 1
      ? 'must not be empty'
      : `must have at least ${issue.minimum} characters`;
  }
  if (issue.code === 'too_big' && ['string', 'array'].includes(issue.origin)) {
    return `must have at most ${issue.maximum} ${issue.origin === 'array' ? 'entries' : 'characters'}`;
  }
  return 'is not valid';
}
