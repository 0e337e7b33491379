import { type Application, holdEntryRole } from '@rolebook/applications';
import { Authorities, permissionsOf, type RoleCatalog } from '@rolebook/directory';
import type { AccessChange } from '../model/plan.js';

/** All that decides what a grant gives. */
export interface AccessModel {
  catalog: RoleCatalog;
  applications: readonly Application[];
}

/** A role, a permission or entry to an application. There is one object for each. */
export type Access = Pick<AccessChange, 'type' | 'name'>;

/** All that the models ask about a user. */
export interface Profile {
  rolesBefore: readonly number[];
  rolesAfter: readonly number[];
  hasSecondFactor: boolean;
}

/** What a grant of one role gives. */
interface Effect {
  before: ReadonlySet<Access>;
  after: ReadonlySet<Access>;
  /** What is in only one of the two. */
  changed: readonly Access[];
}

/** Compares two models. It works out what a role gives once, when it first meets a holder. */
export class AccessDifference {
  private readonly known = new Map<string, Access>();
  private readonly effects = new Map<string, Effect>();

  constructor(
    private readonly before: AccessModel,
    private readonly after: AccessModel,
  ) {}

  /** Whether every grant that can exist before still gives the same. It may wrongly say no. */
  isEmpty(): boolean {
    const { roles } = this.before.catalog;
    const terms = ({ catalog, applications }: AccessModel): string =>
      JSON.stringify([
        roles
          .map(({ id }) => catalog.byId(id))
          .map((role) => role && [role.permissions, idsOf(role.includes)]),
        applications.map((one) => [one.name, idsOf(one.roles), one.requiresSecondFactor]),
      ]);
    return terms(this.before) === terms(this.after);
  }

  of({ rolesBefore, rolesAfter, hasSecondFactor }: Profile): { gained: Access[]; lost: Access[] } {
    const old = new Set(rolesBefore.map((id) => this.effectOf(id, hasSecondFactor)));
    const next = new Set(rolesAfter.map((id) => this.effectOf(id, hasSecondFactor)));
    const candidates = new Set<Access>();
    for (const effect of old)
      for (const access of next.has(effect) ? effect.changed : effect.before)
        candidates.add(access);
    for (const effect of next)
      if (!old.has(effect)) for (const access of effect.after) candidates.add(access);
    const [held, willHold] = [[...old], [...next]];
    const [gained, lost]: [Access[], Access[]] = [[], []];
    for (const access of candidates) {
      const had = held.some(({ before }) => before.has(access));
      const has = willHold.some(({ after }) => after.has(access));
      if (had !== has) (has ? gained : lost).push(access);
    }
    return { gained, lost };
  }

  private effectOf(roleId: number, hasSecondFactor: boolean): Effect {
    const key = `${roleId} ${hasSecondFactor}`;
    let effect = this.effects.get(key);
    if (!effect) {
      const before = this.givenBy(roleId, hasSecondFactor, this.before);
      const after = this.givenBy(roleId, hasSecondFactor, this.after);
      const changed = [...before, ...after].filter((one) => before.has(one) !== after.has(one));
      effect = { before, after, changed };
      this.effects.set(key, effect);
    }
    return effect;
  }

  private givenBy(roleId: number, hasSecondFactor: boolean, model: AccessModel): Set<Access> {
    const given = new Set<Access>();
    const granted = model.catalog.byId(roleId);
    if (!granted) return given;
    const authorities = Authorities.of([{ role: granted, expiresAt: null }]);
    for (const id of authorities.roleIds()) {
      const role = model.catalog.get(id);
      given.add(this.access('role', (this.after.catalog.byId(id) ?? role).name, id));
      for (const name of permissionsOf(role)) given.add(this.access('permission', name));
    }
    for (const application of model.applications) {
      if (application.requiresSecondFactor && !hasSecondFactor) continue;
      if (holdEntryRole({ authorities }, application).allowed)
        given.add(this.access('application', application.name));
    }
    return given;
  }

  private access(type: Access['type'], name: string, identity: string | number = name): Access {
    const key = `${type} ${identity}`;
    const access = this.known.get(key) ?? { type, name };
    this.known.set(key, access);
    return access;
  }
}

function idsOf(roles: readonly { id: number }[]): number[] {
  return roles.map(({ id }) => id);
}
