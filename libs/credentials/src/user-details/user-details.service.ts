import { Injectable } from '@nestjs/common';
import { batchedRead, type Condition, Database } from '@rolebook/database';
import {
  Authorities,
  type Credential,
  type RoleCatalog,
  RoleCatalogCache,
  SELECT_PACKED_GRANTS,
  SELECT_ROLE_REVISION,
  unpackGrants,
  type UserDetails,
} from '@rolebook/directory';
import { LRUCache } from 'lru-cache';
import type { EntityManager } from 'typeorm';

/** What is read of every user. */
export interface UserRow extends Pick<
  UserDetails,
  'id' | 'username' | 'email' | 'firstName' | 'lastName' | 'language' | 'lastSeenAt'
> {
  /** What the row was looked up by. */
  lookup: string;
  hasSecondFactor: number;
  grants: string | null;
  revision: number;
}

/** How one kind of credential finds its owners. */
export interface Lookup<Key, Row> {
  /** Continues the columns of the users `u`, with one named `lookup`, to the end of a WHERE clause. */
  select(keys: readonly Key[]): Condition;
  /** The `lookup` of the key's row. */
  lookupOf(key: Key): string;
  credentialOf(row: Row, key: Key): Credential;
  /** When the credential runs out, if it does. */
  endOf?(row: Row): number | null;
  /** Whether the credential still holds, given that its row was found again. */
  holds?(row: Row, later: Row): boolean;
}

export interface Found<Row> {
  row: Row;
  user: UserDetails;
}

const SELECT = `
  SELECT u.id, u.username, u.email, u.first_name AS firstName, u.last_name AS lastName, u.language,
    u.has_second_factor AS hasSecondFactor, u.last_seen_at AS lastSeenAt,
    ${SELECT_PACKED_GRANTS} AS grants, ${SELECT_ROLE_REVISION} AS revision`;

/**
 * Loads enabled users with their roles as authorities. It remembers nothing about a user, which is
 * why a revocation counts at once; so each load is a single statement.
 */
@Injectable()
export class UserDetailsService {
  /** What a given set of grants amounts to under a given revision of the roles. */
  private readonly authorities = new LRUCache<string, Authorities>({
    maxSize: 20_000,
    sizeCalculation: (held) => held.roleNames.length + 5,
  });

  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
  ) {}

  loaderFor<Key, Row extends UserRow>(
    lookup: Lookup<Key, Row>,
  ): (key: Key) => Promise<Found<Row> | undefined> {
    return batchedRead((keys: readonly Key[]) => this.load(lookup, keys, this.database.reader));
  }

  private async load<Key, Row extends UserRow>(
    lookup: Lookup<Key, Row>,
    keys: readonly Key[],
    manager: EntityManager,
  ): Promise<(Found<Row> | undefined)[]> {
    const [rest, ...values] = lookup.select(keys);
    const rows = await manager.query<Row[]>(`${SELECT}, ${rest} AND u.enabled = 1`, [
      Date.now(),
      ...values,
    ]);
    const catalog = rows[0] && (await this.catalogs.at(rows[0].revision));
    const byLookup = new Map(rows.map((row) => [row.lookup, row]));
    return keys.map((key) => {
      const row = byLookup.get(lookup.lookupOf(key));
      if (!row || !catalog) return undefined;
      const { id, username, email, firstName, lastName, language, lastSeenAt } = row;
      const authorities = this.authoritiesOf(row, catalog);
      const user: UserDetails = {
        id,
        username,
        email,
        firstName,
        lastName,
        language,
        lastSeenAt,
        hasSecondFactor: row.hasSecondFactor === 1,
        catalog,
        authorities,
        validUntil: Math.min(authorities.validUntil, lookup.endOf?.(row) ?? Infinity),
        credential: lookup.credentialOf(row, key),
        reload: async (within) => {
          const [later] = await this.load(lookup, [key], within);
          return later && (lookup.holds?.(row, later.row) ?? true) ? later.user : undefined;
        },
      };
      return { row, user };
    });
  }

  private authoritiesOf({ id, grants }: UserRow, catalog: RoleCatalog): Authorities {
    const key = `${catalog.revision} ${grants}`;
    let authorities = this.authorities.get(key);
    if (!authorities) {
      authorities = Authorities.of(unpackGrants(id, grants, catalog));
      this.authorities.set(key, authorities);
    }
    return authorities;
  }
}
