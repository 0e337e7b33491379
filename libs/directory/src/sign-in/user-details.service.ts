import { Injectable } from '@nestjs/common';
import { Database } from '@rolebook/database';
import { Settings } from '@rolebook/settings';
import { LRUCache } from 'lru-cache';
import type { Credential } from '../access/actor.js';
import { Authorities } from '../access/authorities.js';
import type { RoleCatalog } from '../roles/role-catalog.js';
import { RoleCatalogs, SELECT_ROLE_REVISION } from '../roles/role-catalogs.js';
import { SELECT_PACKED_GRANTS, unpackGrants } from '../users/packed-grants.js';
import type { Attempt } from './throttle.js';
import type { UserDetails } from './user-details.js';

type Row<Extra> = Extra &
  Pick<UserDetails, 'id' | 'username' | 'email' | 'firstName' | 'lastName' | 'updatedAt'> & {
    grants: string | null;
    revision: number;
  };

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

const SELECT = `
  SELECT u.id, u.username, u.email, u.first_name AS firstName, u.last_name AS lastName,
    u.updated_at AS updatedAt,
    ${SELECT_PACKED_GRANTS} AS grants, ${SELECT_ROLE_REVISION} AS revision`;

const BY_USERNAME = `${SELECT}, u.password_hash AS passwordHash,
    (SELECT failures FROM sign_in_failures WHERE subject = ?) AS failures
  FROM users u WHERE u.username_key = ? AND u.enabled = 1`;

const BY_TOKEN = `${SELECT}, t.read_only AS readOnly, t.last_used_at AS lastUsedAt
  FROM access_tokens t JOIN users u ON u.id = t.user_id
  WHERE t.secret_hash = ? AND (t.expires_at IS NULL OR t.expires_at > ?) AND u.enabled = 1`;

const BY_SESSION = `${SELECT}, s.last_used_at AS lastUsedAt
  FROM sessions s JOIN users u ON u.id = s.user_id
  WHERE s.secret_hash = ? AND s.last_used_at > ? AND s.created_at > ? AND u.enabled = 1`;

/**
 * Loads an enabled user with their authorities. It runs on every request and remembers nothing
 * about the user, which is why a revocation counts at once; so each load is a single statement.
 */
@Injectable()
export class UserDetailsService {
  /** What a given set of grants amounts to under a given revision of the roles. */
  private readonly authorities = new LRUCache<string, Authorities>({
    maxSize: 50_000,
    sizeCalculation: (held) => held.roleNames.length + 5,
  });

  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly catalogs: RoleCatalogs,
  ) {}

  async loadByUsername({ usernameKey, subject }: Attempt): Promise<Account | undefined> {
    const [row] = await this.database.reader.query<
      Row<{ passwordHash: string | null; failures: number | null }>[]
    >(BY_USERNAME, [Date.now(), subject, usernameKey]);
    if (!row) return undefined;
    const user = this.detailsOf(row, await this.catalogs.at(row.revision), { kind: 'password' });
    return { user, passwordHash: row.passwordHash, hasFailures: row.failures !== null };
  }

  async loadByToken(secretHash: string): Promise<SecretHolder | undefined> {
    const now = Date.now();
    const [row] = await this.database.reader.query<
      Row<{ readOnly: number; lastUsedAt: number | null }>[]
    >(BY_TOKEN, [now, secretHash, now]);
    return row && this.holderOf(row, { kind: 'token', readOnly: row.readOnly === 1 });
  }

  async loadBySession(secretHash: string): Promise<SecretHolder | undefined> {
    const now = Date.now();
    const { idleLimit, absoluteLimit } = this.settings.session;
    const [row] = await this.database.reader.query<Row<{ lastUsedAt: number }>[]>(BY_SESSION, [
      now,
      secretHash,
      now - idleLimit,
      now - absoluteLimit,
    ]);
    return row && this.holderOf(row, { kind: 'session', secretHash });
  }

  private async holderOf(
    row: Row<{ lastUsedAt: number | null }>,
    credential: Credential,
  ): Promise<SecretHolder> {
    const user = this.detailsOf(row, await this.catalogs.at(row.revision), credential);
    return { user, lastUsedAt: row.lastUsedAt };
  }

  private detailsOf(row: Row<unknown>, catalog: RoleCatalog, credential: Credential): UserDetails {
    const { id, username, email, firstName, lastName, updatedAt, grants } = row;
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
      updatedAt,
      authorities,
      catalog,
      credential,
    };
  }
}
