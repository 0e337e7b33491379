import { Injectable } from '@nestjs/common';
import { type Role, type RoleCatalog, rolesInEffect, UserWalk } from '@rolebook/directory';
import { type Assertion, assertionsIn, type Candidate, type Filter } from '@rolebook/ldap';
import { groupEntry, MEMBER_TYPES } from './entries.js';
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

  async *candidates(
    filter: Filter,
    roles: readonly Role[],
    catalog: RoleCatalog,
  ): AsyncGenerator<Candidate[]> {
    const assertions = assertionsIn(filter).filter(
      ({ type }) => type && MEMBER_TYPES.includes(type),
    );
    const named = await this.namedMembers(assertions);
    const asksForAny = assertions.some(({ kind }) => kind === 'present');
    for (const role of roles) {
      const all = (): AsyncGenerator<string[]> => this.membersOf(role, catalog);
      const members = named.get(role.id) ?? (asksForAny ? await firstOf(all()) : []);
      yield [groupEntry(role, this.tree, members, all)];
    }
  }

  /** By role: the DNs of those of its members whom the assertions name. */
  private async namedMembers(assertions: Assertion[]): Promise<Map<number, string[]>> {
    const names = assertions.flatMap(
      (assertion) => ('value' in assertion && this.tree.nameIn('people', assertion.value)) || [],
    );
    const members = new Map<number, string[]>();
    for (const user of await Promise.all(
      [...new Set(names)].map((name) => this.people.find({ field: 'username', name })),
    )) {
      if (!user) continue;
      for (const { id } of rolesInEffect(user.grants))
        members.set(id, [...(members.get(id) ?? []), this.tree.userDn(user.username)]);
    }
    return members;
  }

  private async *membersOf(role: Role, catalog: RoleCatalog): AsyncGenerator<string[]> {
    for await (const usernames of this.walk.holders(catalog.givers(role.id)))
      yield usernames.map((username) => this.tree.userDn(username));
  }
}

async function firstOf(batches: AsyncIterable<string[]>): Promise<string[]> {
  for await (const [first] of batches) if (first) return [first];
  return [];
}
