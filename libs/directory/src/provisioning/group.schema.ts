import { z } from 'zod';
import { parse } from '../fields/parse.js';
import { externalId, line } from '../fields/text.js';
import { roleName } from '../roles/role.fields.js';

const MAX_ROLE_NAME = 100;

/** A group's name may be longer than a role's, and have commas. */
export const groupFields = z.object({ displayName: line(256).min(1), externalId });
export type GroupFields = z.output<typeof groupFields>;

/**
 * The nearest name that a role can have. It has no run of spaces either, since LDAP's clients
 * take those for one, and the group could pass for another role.
 */
export function roleNameFor(displayName: string, suffix = ''): string {
  const name = displayName.replace(/[\s,]+/g, ' ').slice(0, MAX_ROLE_NAME - suffix.length);
  const whole = name.replace(/[\ud800-\udbff]$/, '').trim() + suffix;
  return parse(z.object({ displayName: roleName }), { displayName: whole }).displayName;
}
