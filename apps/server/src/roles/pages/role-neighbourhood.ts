// Which part of the inclusions one picture can show.
import { type Role, type RoleCatalog, rolesInEffect } from '@rolebook/directory';

export interface Inclusion {
  from: Role;
  to: Role;
}

export interface Picture {
  inclusions: Inclusion[];
  /** The inclusions that belong to it, but would make it unreadable. */
  omitted: number;
}

const MAX_ROLES = 40;
const MAX_INCLUSIONS = 80;
/** In a picture that has to leave some out. */
const CUT = { depth: 2, fanOut: 6, inclusions: 24 };

/** The roles that lead to this one, and those that it leads to. */
export function graphAround(catalog: RoleCatalog, id: number): Picture {
  const role = catalog.byId(id);
  if (!role) return { inclusions: [], omitted: 0 };
  const related = rolesInEffect([{ role }]);
  for (const giver of catalog.givers(id)) related.add(catalog.get(giver));
  return pictureOf(inclusionsAmong(related), () => nearest(catalog, [role], CUT.depth));
}

/** The graph of all roles or, if there are too many, of the listed ones. */
export function graphOfAll(catalog: RoleCatalog, listedIds: readonly number[]): Picture {
  const listed = listedIds.flatMap((id) => catalog.byId(id) ?? []);
  return pictureOf(inclusionsAmong(new Set(catalog.roles)), () => nearest(catalog, listed, 1));
}

function pictureOf(all: Inclusion[], cut: () => Inclusion[]): Picture {
  const fits = all.length <= MAX_INCLUSIONS && rolesIn(all).length <= MAX_ROLES;
  const inclusions = fits ? all : cut();
  return { inclusions, omitted: all.length - inclusions.length };
}

export function rolesIn(inclusions: readonly Inclusion[]): Role[] {
  return [...new Set(inclusions.flatMap(({ from, to }) => [from, to]))];
}

function inclusionsAmong(roles: ReadonlySet<Role>): Inclusion[] {
  return [...roles].flatMap((from) =>
    from.includes.filter((to) => roles.has(to)).map((to) => ({ from, to })),
  );
}

/** A few steps up and down from the given roles, the nearer ones first. */
function nearest(catalog: RoleCatalog, roles: readonly Role[], depth: number): Inclusion[] {
  const found = new Map<string, Inclusion>();
  let [upper, lower] = [roles, roles];
  for (let step = 0; step < depth; step++) {
    const down = lower.flatMap((from) =>
      from.includes.slice(0, CUT.fanOut).map((to) => ({ from, to })),
    );
    const up = upper.flatMap((to) =>
      catalog
        .directIncludersOf(to.id)
        .slice(0, CUT.fanOut)
        .map((from) => ({ from, to })),
    );
    for (const inclusion of [...down, ...up])
      found.set(`${inclusion.from.id} ${inclusion.to.id}`, inclusion);
    [upper, lower] = [up.map(({ from }) => from), down.map(({ to }) => to)];
  }
  return [...found.values()].slice(0, CUT.inclusions);
}
