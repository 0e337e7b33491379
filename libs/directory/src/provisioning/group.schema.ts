import { z } from 'zod';
import { parse } from '../fields/parse.js';
import { externalId, line } from '../fields/text.js';
import { roleName } from '../roles/role.fields.js';

const MAX_ROLE_NAME = 100;

/** A group's name may be longer than a role's, and have commas. */
export const groupFields = z.object({ displayName: line(256).min(1), externalId });
export type GroupFields = z.output<typeof groupFields>;

/** The nearest name that a role can have. */
export function roleNameFor(displayName: string): string {
  const name = displayName.replace(/\s*,[\s,]*/g, ' ').slice(0, MAX_ROLE_NAME);
  return parse(z.object({ displayName: roleName }), {
    displayName: name.replace(/[\ud800-\udbff]$/, ''),
  }).displayName;
}
