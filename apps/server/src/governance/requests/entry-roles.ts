import { type Application, holdEntryRole } from '@rolebook/applications';
import type { Role, UserDetails } from '@rolebook/directory';
import { canBeAskedFor } from '@rolebook/requests';

/** The roles that the application names, and those that include one of them. */
export function admittingRoleIds({ catalog }: UserDetails, { roles }: Application): Set<number> {
  return new Set(catalog.givers(...roles.map(({ id }) => id)));
}

/** The roles that they can ask for to get in. There are none if they lack no role. */
export function rolesToAskFor(actor: UserDetails, application: Application): Role[] {
  if (holdEntryRole(actor, application).allowed) return [];
  const admitting = admittingRoleIds(actor, application);
  return actor.catalog.roles.filter((role) => admitting.has(role.id) && canBeAskedFor(role));
}
