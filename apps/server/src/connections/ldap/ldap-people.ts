import { Injectable } from '@nestjs/common';
import {
  type IndexedValue,
  type RoleCatalog,
  type User,
  UserReader,
  UserWalk,
} from '@rolebook/directory';
import type { Batch, Candidate, Filter } from '@rolebook/ldap';
import { userEntry } from './entries.js';
import { LdapTree } from './ldap-tree.js';
import { conditionsFor, lookupsIn, type NameLookup } from './narrowing.js';

/** The users that a search has to look at. */
@Injectable()
export class LdapPeople {
  constructor(
    private readonly tree: LdapTree,
    private readonly reader: UserReader,
    private readonly walk: UserWalk,
  ) {}

  async find({ field, name }: NameLookup): Promise<User | undefined> {
    const user = await this.reader.named(field, name);
    return user?.enabled ? user : undefined;
  }

  async candidates(filter: Filter, catalog: RoleCatalog, afterId: number): Promise<Batch> {
    const lookups = lookupsIn(filter, this.tree);
    if (!lookups)
      return this.entriesOf(this.walk.where(conditionsFor(filter, catalog, this.tree), afterId));
    const named = await this.findAll(
      lookups.filter((lookup) => 'name' in lookup),
      afterId,
    );
    const values = lookups.filter((lookup) => Array.isArray(lookup));
    if (values.length === 0) return named.map((user) => userEntry(user, this.tree));
    const ids = named.map(({ id }): IndexedValue => ['id', id]);
    return this.entriesOf(this.walk.having([...values, ...ids], afterId));
  }

  private async *entriesOf(batches: AsyncIterable<User[]>): AsyncGenerator<Candidate[]> {
    for await (const users of batches) yield users.map((user) => userEntry(user, this.tree));
  }

  private async findAll(lookups: NameLookup[], afterId: number): Promise<User[]> {
    const users = new Map<number, User>();
    for (const user of await Promise.all(lookups.map((lookup) => this.find(lookup)))) {
      if (user && user.id > afterId) users.set(user.id, user);
    }
    return [...users.values()].toSorted((a, b) => a.id - b.id);
  }
}
