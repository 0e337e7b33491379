import { Injectable } from '@nestjs/common';
import { batchedRead, type Condition, Database, isIn, type Transaction } from '@rolebook/database';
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
import { Settings } from '@rolebook/settings';
import { LRUCache } from 'lru-cache';
import type { Attempt } from '../throttle/throttle.js';

export interface Account {
  user: UserDetails;
  passwordHash: string | null;
  /** Whether failed sign-ins from the attempt's address are on record. */
  hasFailures: boolean;
}

export interface SecretHolder {
  user: UserDetails;
  lastUsedAt: number | null;
}

interface Row extends Pick<UserDetails, 'id' | 'username' | 'email' | 'firstName' | 'lastName'> {
  /** What the row was looked up by. */
  lookup: string;
  passwordVersion: number;
  grants: string | null;
  revision: number;
}
type AccountRow = Row & { passwordHash: string | null; failedSubjects: string | null };
type SessionRow = Row & { lastUsedAt: number | null };
type TokenRow = SessionRow & { readOnly: number };

/** How the rows of one kind of credential become users. */
interface Reading<R> {
  credentialOf(row: R): Credential;
  reload(row: R, tx: Transaction): Promise<UserDetails | undefined>;
  tx?: Transaction;
}

const SELECT = `
  SELECT u.id, u.username, u.email, u.first_name AS firstName, u.last_name AS lastName,
    u.password_version AS passwordVersion,
    ${SELECT_PACKED_GRANTS} AS grants, ${SELECT_ROLE_REVISION} AS revision`;

/**
 * Loads an enabled user with their authorities. It runs on every request and remembers nothing
 * about the user, which is why a revocation counts at once; so each load is a single statement.
 */
@Injectable()
export class UserDetailsService {
  readonly loadByUsername = batchedRead((attempts: readonly Attempt[]) => this.accounts(attempts));
  readonly loadByToken = batchedRead((hashes: readonly string[]) => this.tokenOwners(hashes));
  readonly loadBySession = batchedRead((hashes: readonly string[]) => this.sessionOwners(hashes));

  /** What a given set of grants amounts to under a given revision of the roles. */
  private readonly authorities = new LRUCache<string, Authorities>({
    maxSize: 50_000,
    sizeCalculation: (held) => held.roleNames.length + 5,
  });

  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
  ) {}

  private async accounts(attempts: readonly Attempt[]): Promise<(Account | undefined)[]> {
    const [isSubject, ...subjects] = isIn(
      'subject',
      attempts.map(({ subject }) => subject),
    );
    const [isNamed, ...keys] = isIn(
      'u.username_key',
      attempts.map(({ usernameKey }) => usernameKey),
    );
    const find = await this.load<AccountRow>(this.byPassword(), [
      `u.username_key AS lookup, u.password_hash AS passwordHash,
        (SELECT GROUP_CONCAT(subject) FROM sign_in_failures WHERE ${isSubject}) AS failedSubjects
      FROM users u WHERE ${isNamed}`,
      ...subjects,
      ...keys,
    ]);
    return attempts.map(({ usernameKey, subject }) => {
      const found = find(usernameKey);
      const hasFailures = found?.row.failedSubjects?.includes(subject) ?? false;
      return found && { user: found.user, passwordHash: found.row.passwordHash, hasFailures };
    });
  }

  private byPassword(tx?: Transaction): Reading<Row> {
    const reload = async (
      { id, passwordVersion }: Row,
      later: Transaction,
    ): Promise<UserDetails | undefined> => {
      const find = await this.load(this.byPassword(later), [
        `'' AS lookup FROM users u WHERE u.id = ? AND u.password_version = ?`,
        id,
        passwordVersion,
      ]);
      return find('')?.user;
    };
    return { credentialOf: () => ({ kind: 'password' }), reload, tx };
  }

  private tokenOwners(
    hashes: readonly string[],
    tx?: Transaction,
  ): Promise<(SecretHolder | undefined)[]> {
    const [isAsked, ...values] = isIn('t.secret_hash', hashes);
    return this.holders<TokenRow>(
      hashes,
      {
        credentialOf: (row) => ({ kind: 'token', readOnly: row.readOnly === 1 }),
        reload: async (row, later) => (await this.tokenOwners([row.lookup], later))[0]?.user,
        tx,
      },
      [
        `t.secret_hash AS lookup, t.read_only AS readOnly, t.last_used_at AS lastUsedAt
      FROM access_tokens t JOIN users u ON u.id = t.user_id
      WHERE (t.expires_at IS NULL OR t.expires_at > ?) AND ${isAsked}`,
        Date.now(),
        ...values,
      ],
    );
  }

  private sessionOwners(
    hashes: readonly string[],
    tx?: Transaction,
  ): Promise<(SecretHolder | undefined)[]> {
    const { idleLimit, absoluteLimit } = this.settings.session;
    const [isAsked, ...values] = isIn('s.secret_hash', hashes);
    return this.holders<SessionRow>(
      hashes,
      {
        credentialOf: (row) => ({ kind: 'session', secretHash: row.lookup }),
        reload: async (row, later) => (await this.sessionOwners([row.lookup], later))[0]?.user,
        tx,
      },
      [
        `s.secret_hash AS lookup, s.last_used_at AS lastUsedAt
      FROM sessions s JOIN users u ON u.id = s.user_id
      WHERE s.last_used_at > ? AND s.created_at > ? AND ${isAsked}`,
        Date.now() - idleLimit,
        Date.now() - absoluteLimit,
        ...values,
      ],
    );
  }

  private async holders<R extends SessionRow>(
    hashes: readonly string[],
    reading: Reading<R>,
    query: Condition,
  ): Promise<(SecretHolder | undefined)[]> {
    const find = await this.load(reading, query);
    return hashes
      .map(find)
      .map((found) => found && { user: found.user, lastUsedAt: found.row.lastUsedAt });
  }

  /** `rest` continues the list of columns, up to the end of a WHERE clause. */
  private async load<R extends Row>(
    reading: Reading<R>,
    [rest, ...values]: Condition,
  ): Promise<(lookup: string) => { row: R; user: UserDetails } | undefined> {
    const { tx } = reading;
    const manager = tx?.manager ?? this.database.reader;
    const rows = await manager.query<R[]>(`${SELECT}, ${rest} AND u.enabled = 1`, [
      Date.now(),
      ...values,
    ]);
    if (!rows[0]) return () => undefined;
    const catalog = await (tx ? this.catalogs.within(tx) : this.catalogs.at(rows[0].revision));
    const found = new Map(
      rows.map((row) => [row.lookup, { row, user: this.detailsOf(row, catalog, reading) }]),
    );
    return (lookup) => found.get(lookup);
  }

  private detailsOf<R extends Row>(row: R, catalog: RoleCatalog, reading: Reading<R>): UserDetails {
    const { id, username, email, firstName, lastName, grants } = row;
    const key = `${catalog.revision} ${grants}`;
    let authorities = this.authorities.get(key);
    if (!authorities) {
      authorities = Authorities.of(unpackGrants(id, grants, catalog));
      this.authorities.set(key, authorities);
    }
    return {
      id,
      username,
      email,
      firstName,
      lastName,
      authorities,
      catalog,
      credential: reading.credentialOf(row),
      reload: (tx) => reading.reload(row, tx),
    };
  }
}
