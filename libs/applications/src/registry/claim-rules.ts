// An application's extra claims: as they are stored, as they are edited, and as they are shown.
import { Refusal, type Role, type RoleCatalog, type RoleResolver } from '@rolebook/directory';
import type { ClaimChanges, ClaimInput, ClaimValue } from './claim.schemas.js';

const MAX_CLAIMS = 20;
const MAX_JSON_LENGTH = 16_000;

/** Where a claim's value comes from. A role is stored by its id, and shown by its name. */
export type ClaimRule<RoleKey = number> =
  | { attribute: string }
  | { value: ClaimValue }
  | { byRole: { role: RoleKey; value: ClaimValue }[]; list?: true };

export type ClaimRules<RoleKey = number> = Readonly<Record<string, ClaimRule<RoleKey>>>;

/** In the order of their names, so that the same claims are always stored the same. */
export function editedClaims(
  before: ClaimRules,
  { values, keepsOthers }: ClaimChanges,
  resolver: RoleResolver,
): ClaimRules {
  const rules = new Map(keepsOthers ? Object.entries(before) : []);
  for (const [name, input] of Object.entries(values)) {
    if (input) rules.set(name, ruleOf(input, `claims.${name}`, resolver));
    else rules.delete(name);
  }
  if (rules.size > MAX_CLAIMS)
    throw Refusal.invalid('claims', { code: 'too-many-entries', max: MAX_CLAIMS });
  const claims = Object.fromEntries([...rules].toSorted(([a], [b]) => (a < b ? -1 : 1)));
  if (JSON.stringify(claims).length > MAX_JSON_LENGTH)
    throw Refusal.invalid('claims', { code: 'too-long', max: MAX_JSON_LENGTH });
  return claims;
}

function ruleOf(
  { attribute, value, byRole = [], list }: ClaimInput,
  field: string,
  resolver: RoleResolver,
): ClaimRule {
  if (attribute !== undefined) return { attribute };
  if (value !== undefined) return { value };
  const entries = byRole.map((entry, n) => ({
    role: resolver.existing(entry.role, `${field}.byRole[${n}].role`).id,
    value: entry.value,
  }));
  return list ? { byRole: entries, list } : { byRole: entries };
}

export function rolesIn(claims: ClaimRules, catalog: RoleCatalog): Role[] {
  const ids = Object.values(claims).flatMap((rule) =>
    'byRole' in rule ? rule.byRole.map(({ role }) => role) : [],
  );
  return [...new Set(ids)].flatMap((id) => catalog.byId(id) ?? []);
}

/** The claims as the API shows them. */
export function withRoleNames(application: {
  claims: ClaimRules;
  claimRoles: readonly Role[];
}): ClaimRules<string> {
  const names = new Map(application.claimRoles.map(({ id, name }) => [id, name]));
  const shown = (rule: ClaimRule): ClaimRule<string> =>
    'byRole' in rule
      ? {
          ...rule,
          byRole: rule.byRole.map(({ role, value }) => ({
            role: names.get(role) ?? String(role),
            value,
          })),
        }
      : rule;
  return Object.fromEntries(
    Object.entries(application.claims).map(([name, rule]) => [name, shown(rule)]),
  );
}
