import { Injectable } from '@nestjs/common';
import { policy, type Role, rolesInEffect, type UserDetails, UserWalk } from '@rolebook/directory';
import { type Assertion, assertionsIn, type Candidate, type Filter } from '@rolebook/ldap';
import { groupEntry, MEMBER_TYPES, MEMBER_UID, type Members } from './entries.js';
import { LdapPeople } from './ldap-people.js';
import { LdapTree } from './ldap-tree.js';

/** Roles as entries. A filter on members is answered from those users, not from the group's list. */
@Injectable()
export class LdapGroups {
  constructor(
    private readonly tree: LdapTree,
    private readonly people: LdapPeople,
    private readonly walk: UserWalk,
  ) {}

  /** Someone who may not read users sees the groups that they are in, and no other member. */
  async *candidates(
    caller: UserDetails,
    filter: Filter,
    roles: readonly Role[],
  ): AsyncGenerator<Candidate[]> {
    if (!policy.hold(caller, 'users:read').allowed) {
      const own: Members = { named: [caller.username], all: () => [[caller.username]] };
      const isDescribed = policy.hold(caller, 'roles:read').allowed;
      yield roles
        .filter(({ id }) => caller.authorities.hasRole(id))
        .map((role) => groupEntry(role, this.tree, own, isDescribed));
      return;
    }
    const assertions = assertionsIn(filter).filter(isAboutMembers);
    const namedByRole = await this.namedMembers(assertions);
    const asksForAny = assertions.some(({ kind }) => kind === 'present');
    for (const role of roles) {
      const all = (): AsyncGenerator<string[]> => this.walk.holders(caller.catalog.givers(role.id));
      const named = namedByRole.get(role.id) ?? (asksForAny ? await someOf(all()) : []);
      yield [groupEntry(role, this.tree, { named, all }, true)];
    }
  }

  /**
   * Nothing for a group that the caller may not see. But clients ask "am I a member?" by a compare
   * and take any error for a failure, so that is answered with no, whether or not the group exists.
   */
  async find(caller: UserDetails, name: string, filter: Filter): Promise<Candidate | undefined> {
    const role = caller.catalog.byName(name);
    for await (const [entry] of this.candidates(caller, filter, role ? [role] : []))
      if (entry) return entry;
    if (policy.hold(caller, 'users:read').allowed || filter.kind !== 'equal') return undefined;
    const lists = [{ types: [filter.type], values: () => [] }];
    const isMembership = isAboutMembers(filter) || filter.type.key === 'gidnumber';
    return isMembership ? { dn: '', attributes: [], position: [0, 0], lists } : undefined;
  }

  /** By role: those of its members whom the assertions name. */
  private async namedMembers(assertions: Assertion[]): Promise<Map<number, string[]>> {
    const names = assertions.flatMap((assertion) => {
      if (!('value' in assertion)) return [];
      const { type, value } = assertion;
      return type === MEMBER_UID ? value : (this.tree.nameIn('people', value) ?? []);
    });
    const members = new Map<number, string[]>();
    for (const user of await Promise.all(
      [...new Set(names)].map((name) => this.people.find({ field: 'username', name })),
    )) {
      if (!user) continue;
      for (const { id } of rolesInEffect(user.grants))
        members.set(id, [...(members.get(id) ?? []), user.username]);
    }
    return members;
  }
}

function isAboutMembers({ type }: Assertion): boolean {
  return type !== undefined && MEMBER_TYPES.includes(type);
}

/** More than one, since `memberUid` leaves some names out. */
async function someOf(batches: AsyncIterable<string[]>): Promise<string[]> {
  for await (const batch of batches) if (batch.length > 0) return batch;
  return [];
}
