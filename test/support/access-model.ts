// The rules of access as docs/access.md states them, written without the product's code.
const NEVER = Infinity;

/** With no permanent role a user falls back to GUEST, which must not lose an end that it has. */
const lacksFallback = (grants) => grants.has('GUEST') && ![...grants.values()].includes(NEVER);

export class AccessModel {
  /** Role name to the names that it includes. */
  includes = new Map([
    ['ADMIN', []],
    ['USER', []],
    ['GUEST', []],
  ]);
  permissions = new Map([['USER', ['roles:read']]]);
  /** Username to a map from role name to the end of its grant. */
  grants = new Map();

  reach(role) {
    return [role, ...this.includes.get(role).flatMap((inner) => this.reach(inner))];
  }

  /** Role name to the latest end of any grant that gives it. */
  held(username) {
    const held = new Map();
    for (const [granted, end] of this.grants.get(username)) {
      for (const role of this.reach(granted)) held.set(role, Math.max(end, held.get(role) ?? 0));
    }
    return held;
  }

  permissionsOf(role) {
    const own = [
      'audit:read',
      'metrics:read',
      'roles:read',
      'users:provision',
      'users:read',
      'users:write',
    ];
    return role === 'ADMIN' ? own : (this.permissions.get(role) ?? []);
  }

  permitted(username) {
    return new Set([...this.held(username).keys()].flatMap((role) => this.permissionsOf(role)));
  }

  isAdmin(username) {
    return this.held(username).has('ADMIN');
  }

  covers(actor, role, end) {
    return (
      this.isAdmin(actor) ||
      role === 'USER' ||
      role === 'GUEST' ||
      this.held(actor).get(role) >= end
    );
  }

  manages(actor, target) {
    return (
      this.permitted(actor).has('users:write') &&
      [...this.grants.get(target)].every(([role, end]) => this.covers(actor, role, end))
    );
  }

  /** Each of the operations returns the status that the server must give. */
  grant(actor, target, role, end) {
    if (!this.manages(actor, target) || !this.covers(actor, role, end)) return 403;
    const after = new Map(this.grants.get(target)).set(role, end);
    return this.store(target, after, this.grants.get(target).has(role) ? 200 : 201);
  }

  revoke(actor, target, role) {
    if (!this.manages(actor, target)) return 403;
    const after = new Map(this.grants.get(target));
    return after.delete(role) ? this.store(target, after, 204) : 404;
  }

  deleteUser(actor, target) {
    if (!this.manages(actor, target)) return 403;
    return this.hasAdminBesides(target) ? this.grants.delete(target) && 204 : 409;
  }

  /** The factor is the target's own, and was added just before. */
  removeFactor(actor, target) {
    return actor === target || this.manages(actor, target) ? 204 : 403;
  }

  makeLink(actor, target) {
    return actor !== target && this.manages(actor, target) ? 201 : 403;
  }

  include(actor, role, included) {
    if (!this.isAdmin(actor)) return 403;
    if (included.some((inner) => this.reach(inner).includes(role))) return 409;
    this.includes.set(role, included);
    return 200;
  }

  /** Adds an application with one of the fields that give tokens. */
  register(actor, field, target) {
    if (!this.isAdmin(actor)) return 403;
    return field === 'serviceUser' && this.isAdmin(target) ? 422 : 201;
  }

  permit(actor, role, permissions) {
    if (!this.isAdmin(actor)) return 403;
    this.permissions.set(role, permissions);
    return 200;
  }

  deleteRole(actor, role, members) {
    if (!this.isAdmin(actor)) return 403;
    const rest = (grants) => new Map([...grants].filter(([name]) => name !== role));
    if ([...this.grants.values()].some((grants) => lacksFallback(rest(grants)))) return 422;
    for (const [username, grants] of this.grants) {
      if (!grants.delete(role)) continue;
      if (members === 'delete' && grants.size === 0) this.grants.delete(username);
      else this.store(username, grants);
    }
    this.includes.delete(role);
    for (const [name, included] of this.includes)
      this.includes.set(
        name,
        included.filter((inner) => inner !== role),
      );
    return 204;
  }

  expire(end) {
    for (const grants of this.grants.values()) {
      for (const [role, until] of grants) if (until <= end) grants.delete(role);
    }
  }

  hasAdminBesides(username) {
    return [...this.grants].some(
      ([name, grants]) => name !== username && grants.get('ADMIN') === NEVER,
    );
  }

  store(username, grants, status) {
    if (lacksFallback(grants)) return 422;
    if (grants.get('ADMIN') !== NEVER && !this.hasAdminBesides(username)) return 409;
    if (![...grants.values()].includes(NEVER)) grants.set('GUEST', NEVER);
    this.grants.set(username, grants);
    return status;
  }
}
