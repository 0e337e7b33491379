// What a review can ask about: a role, a permission, or entry to an application.
import { type Authorities, type ExplainedAuthority, permissionsOf } from '../access/authorities.js';
import type { RoleCatalog } from '../model/role-catalog.js';
import type { Wanted } from './holder-finder.js';
import type { AccessQuery } from './review.schemas.js';

export type Explanation = Omit<ExplainedAuthority, 'name'>;

/** Whom to look for, and how to tell why each of them has the access. */
export interface Subject extends Wanted {
  explain(authorities: Authorities): Explanation | undefined;
}

/** What an application asks of an enabled user: any one of the roles, if it has some. */
export interface EntryTerms {
  roles: readonly { id: number }[];
  requiresSecondFactor: boolean;
}

const NO_ONE: Subject = { givers: [], explain: () => undefined };

/** A role or an application that does not exist is one that no one has. */
export function subjectOf(query: AccessQuery, catalog: RoleCatalog, terms?: EntryTerms): Subject {
  if (query.application !== undefined) return terms ? entryBy(terms, catalog) : NO_ONE;
  if (query.role !== undefined) {
    const role = catalog.byNameOrId(query.role);
    if (!role) return NO_ONE;
    return { givers: [...catalog.givers(role.id)], explain: (held) => held.explainRole(role.id) };
  }
  const { permission = '' } = query;
  const owners = catalog.roles.filter((role) => permissionsOf(role).includes(permission));
  return {
    givers: [...catalog.givers(...owners.map(({ id }) => id))],
    explain: (held) => held.explainPermission(permission),
  };
}

/** Of several roles that let someone in, the one that ends last counts, and of those the nearest. */
function entryBy({ roles, requiresSecondFactor }: EntryTerms, catalog: RoleCatalog): Subject {
  if (roles.length === 0)
    return {
      givers: 'everyone',
      requiresSecondFactor,
      explain: () => ({ via: [], expiresAt: null }),
    };
  const end = ({ expiresAt }: Explanation): number => expiresAt ?? Number.MAX_SAFE_INTEGER;
  return {
    givers: [...catalog.givers(...roles.map(({ id }) => id))],
    requiresSecondFactor,
    explain: (held) =>
      roles
        .flatMap(({ id }) => held.explainRole(id) ?? [])
        .toSorted((a, b) => end(b) - end(a) || a.via.length - b.via.length)[0],
  };
}
