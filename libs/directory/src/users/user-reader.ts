import { Injectable } from '@nestjs/common';
import { batchedRead, type Condition, Database, isIn, type Transaction } from '@rolebook/database';
import { keyOf } from '../fields/key.js';
import { GUEST } from '../model/built-in-roles.js';
import type { RoleCatalog } from '../model/role-catalog.js';
import type { User } from '../model/user.entity.js';
import { Refusal } from '../refusals/refusal.js';
import { RoleCatalogCache, SELECT_ROLE_REVISION } from '../roles/role-catalog-cache.js';
import { markLastAdmin } from './last-admin.rule.js';
import { SELECT_PACKED_GRANTS, unpackGrants } from './packed-grants.js';
import { soleHolder } from './typed-names.js';
import type { NameField } from './user-store.js';

type Flag = 'enabled' | 'hasSecondFactor' | 'hasUnconfirmedEmail';

interface Row extends Omit<User, Flag | 'attributes' | 'role' | 'grants'>, Record<Flag, number> {
  attributes: string | null;
  roleId: number;
  grants: string | null;
  revision: number;
}

// Written out, because the same read through the query builder costs three times as much.
const SELECT_USERS = `
  SELECT u.id, u.username, u.email, u.first_name AS firstName, u.last_name AS lastName, u.mobile,
    u.enabled, u.password_hash AS passwordHash, u.password_version AS passwordVersion,
    u.created_at AS createdAt, u.updated_at AS updatedAt, u.role_id AS roleId,
    u.has_second_factor AS hasSecondFactor, u.last_seen_at AS lastSeenAt,
    u.external_id AS externalId, u.email_type AS emailType, u.language, u.attributes,
    EXISTS (SELECT 1 FROM doubtful_emails d WHERE d.user_id = u.id) AS hasUnconfirmedEmail,
    ${SELECT_PACKED_GRANTS} AS grants, ${SELECT_ROLE_REVISION} AS revision
  FROM users u`;

/** Loads users with their live grants, in no more statements for many than for one. */
@Injectable()
export class UserReader {
  private readonly loadById = batchedRead((ids: readonly number[]) => this.eachOf(ids));
  private readonly loadByName = {
    username: batchedRead((keys: readonly string[]) => this.eachNamed('username', keys)),
    email: batchedRead((keys: readonly string[]) => this.eachNamed('email', keys)),
  };

  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
  ) {}

  async get(id: number, tx?: Transaction): Promise<User> {
    const user = tx ? (await this.eachOf([id], tx))[0] : await this.loadById(id);
    if (!user) throw Refusal.notFound('user');
    return user;
  }

  /** In the order of the ids, without those that no longer exist. */
  async byIds(ids: readonly number[], tx?: Transaction): Promise<User[]> {
    return (await this.eachOf(ids, tx)).filter((user) => user !== undefined);
  }

  /**
   * Like `byIds`, but an id that names no user is refused as a fault of `field`. Each user comes
   * once.
   */
  async existing(ids: readonly number[], field: string, tx: Transaction): Promise<User[]> {
    const users = new Map((await this.byIds(ids, tx)).map((user) => [user.id, user]));
    const unknown = ids.find((id) => !users.has(id));
    if (unknown) throw Refusal.invalid(field, { code: 'unknown-user', user: unknown });
    return [...users.values()];
  }

  named(field: NameField, name: string): Promise<User | undefined> {
    return this.loadByName[field](keyOf(name));
  }

  byNames(field: NameField, names: readonly string[], tx: Transaction): Promise<User[]> {
    return this.load(isIn(`u.${field}_key`, names.map(keyOf)), tx);
  }

  /** The user with this username or email. Refuses `field` if the name stands for two users. */
  async byTypedName(name: string, field: string, tx?: Transaction): Promise<User | undefined> {
    const { username, email } = await this.holdersOf(name, tx);
    const id = soleHolder({ username: username?.id, email: email?.id }, field);
    return id === username?.id ? username : email;
  }

  /**
   * For signing in only, where the password proves who is meant. A username wins over an email, so
   * everyone has a name that works, and a visitor cannot tell that a name stands for two users.
   */
  async bySignInName(name: string): Promise<User | undefined> {
    const { username, email } = await this.holdersOf(name);
    return username ?? email;
  }

  private async holdersOf(
    name: string,
    tx?: Transaction,
  ): Promise<Partial<Record<NameField, User>>> {
    const key = keyOf(name);
    const users = await this.load(['u.username_key = ? OR u.email_key = ?', key, key], tx);
    return {
      username: users.find(({ username }) => keyOf(username) === key),
      email: users.find(({ email }) => email !== null && keyOf(email) === key),
    };
  }

  private async eachOf(ids: readonly number[], tx?: Transaction): Promise<(User | undefined)[]> {
    const users = new Map((await this.load(isIn('u.id', ids), tx)).map((user) => [user.id, user]));
    return ids.map((id) => users.get(id));
  }

  private async eachNamed(
    field: NameField,
    keys: readonly string[],
  ): Promise<(User | undefined)[]> {
    const found = await this.load(isIn(`u.${field}_key`, keys));
    const users = new Map(found.map((user) => [keyOf(user[field] ?? ''), user]));
    return keys.map((key) => users.get(key));
  }

  private async load([condition, ...values]: Condition, tx?: Transaction): Promise<User[]> {
    const manager = tx?.manager ?? this.database.reader;
    const rows = await manager.query<Row[]>(`${SELECT_USERS} WHERE ${condition}`, [
      tx?.now ?? Date.now(),
      ...values,
    ]);
    if (!rows[0]) return [];
    const catalog = await (tx ? this.catalogs.within(tx) : this.catalogs.at(rows[0].revision));
    const users = rows.map((row) => userOf(row, catalog));
    await markLastAdmin(manager, users);
    return users;
  }
}

function userOf(row: Row, catalog: RoleCatalog): User {
  const { id, username, email, firstName, lastName, mobile, passwordHash, createdAt, updatedAt } =
    row;
  const grants = unpackGrants(id, row.grants, catalog);
  // The main role is missing only if it was deleted just after the row was read.
  const role =
    catalog.byId(row.roleId) ??
    grants.find((grant) => grant.expiresAt === null)?.role ??
    catalog.get(GUEST);
  const enabled = row.enabled === 1;
  return {
    id,
    username,
    email,
    firstName,
    lastName,
    mobile,
    language: row.language,
    enabled,
    passwordHash,
    emailType: row.emailType,
    externalId: row.externalId,
    attributes: row.attributes && JSON.parse(row.attributes),
    passwordVersion: row.passwordVersion,
    createdAt,
    updatedAt,
    hasSecondFactor: row.hasSecondFactor === 1,
    hasUnconfirmedEmail: row.hasUnconfirmedEmail === 1,
    lastSeenAt: row.lastSeenAt,
    role,
    grants,
  };
}
