import { Injectable } from '@nestjs/common';
import type { Condition } from '@rolebook/database';
import { type RoleCatalog, type User, UserReader, UserWalk } from '@rolebook/directory';
import type { Batch, Candidate, Filter } from '@rolebook/ldap';
import { userEntry } from './entries.js';
import { LdapTree } from './ldap-tree.js';
import { conditionsFor, type Lookup, lookupsIn } from './narrowing.js';

/** The users that a search has to look at. */
@Injectable()
export class LdapPeople {
  constructor(
    private readonly tree: LdapTree,
    private readonly reader: UserReader,
    private readonly walk: UserWalk,
  ) {}

  async find(lookup: Lookup): Promise<User | undefined> {
    const user =
      lookup.field === 'id'
        ? (await this.reader.byIds([lookup.id]))[0]
        : await this.reader.named(lookup.field, lookup.name);
    return user?.enabled ? user : undefined;
  }

  async candidates(filter: Filter, catalog: RoleCatalog, afterId: number): Promise<Batch> {
    const lookups = lookupsIn(filter);
    if (!lookups) return this.scan(conditionsFor(filter, catalog, this.tree), afterId);
    return (await this.findAll(lookups, afterId)).map((user) => userEntry(user, this.tree));
  }

  private async *scan(conditions: Condition[], afterId: number): AsyncGenerator<Candidate[]> {
    for await (const users of this.walk.where(conditions, afterId))
      yield users.map((user) => userEntry(user, this.tree));
  }

  private async findAll(lookups: Lookup[], afterId: number): Promise<User[]> {
    const users = new Map<number, User>();
    for (const user of await Promise.all(lookups.map((lookup) => this.find(lookup)))) {
      if (user && user.id > afterId) users.set(user.id, user);
    }
    return [...users.values()].toSorted((a, b) => a.id - b.id);
  }
}
