import type { MigrationInterface, QueryRunner } from 'typeorm';

/**
 * Times are milliseconds since 1970. Text is compared on `*_key` columns that the code normalises,
 * byte for byte on both databases. A key may be three times as long as its text, hence 762.
 *
 * Every statement can run twice, because MySQL cannot roll back a half-done migration.
 */
export class CreateDirectory1797600000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const isMysql = runner.dataSource.options.type === 'mysql';
    for (const table of TABLES) await createTable(runner, table, isMysql);
    for (const statement of isMysql ? [] : SQLITE_SEARCH_INDEX) await runner.query(statement);
    const insert = isMysql ? 'INSERT IGNORE' : 'INSERT OR IGNORE';
    await runner.query(`${insert} INTO counters (name, value) VALUES
      ('users', 0), ('roles', 3), ('access_tokens', 0), ('audit_events', 0), ('role_revision', 1)`);
    await runner.query(`${insert} INTO roles
      (id, name, name_key, description, search_text, permissions) VALUES
      (1, 'ADMIN', 'admin', 'Administrator', 'admin\nadministrator', '[]'),
      (2, 'USER', 'user', 'Normal user', 'user\nnormal user', '["roles:read"]'),
      (3, 'GUEST', 'guest', 'Guest user', 'guest\nguest user', '[]')`);
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const name of ['user_search', ...TABLES.map((table) => table.name).toReversed()]) {
      await runner.query(`DROP TABLE IF EXISTS ${name}`);
    }
  }
}

interface Table {
  name: string;
  /** Without it, the table has an integer `id`. */
  primaryKey?: string;
  definition: string;
  indexes?: Record<string, string>;
  mysqlIndexes?: Record<string, string>;
}

const TABLES: Table[] = [
  {
    name: 'counters',
    primaryKey: 'name',
    definition: 'name VARCHAR(32) NOT NULL, value BIGINT NOT NULL',
  },
  {
    name: 'roles',
    definition: `
      name VARCHAR(100) NOT NULL,
      name_key VARCHAR(300) NOT NULL UNIQUE,
      description VARCHAR(255),
      search_text TEXT NOT NULL,
      permissions MEDIUMTEXT NOT NULL`,
  },
  {
    name: 'role_inclusions',
    primaryKey: 'role_id, included_role_id',
    definition: `
      role_id BIGINT NOT NULL,
      included_role_id BIGINT NOT NULL,
      FOREIGN KEY (role_id) REFERENCES roles (id) ON DELETE CASCADE,
      FOREIGN KEY (included_role_id) REFERENCES roles (id)`,
    indexes: { by_included_role: 'included_role_id' },
  },
  {
    name: 'users',
    definition: `
      username VARCHAR(254) NOT NULL,
      username_key VARCHAR(762) NOT NULL UNIQUE,
      email VARCHAR(254),
      email_key VARCHAR(762) UNIQUE,
      first_name VARCHAR(254),
      last_name VARCHAR(254),
      last_name_key VARCHAR(762),
      mobile VARCHAR(254),
      enabled BOOLEAN NOT NULL,
      password_hash VARCHAR(512),
      role_id BIGINT NOT NULL,
      search_text TEXT NOT NULL,
      created_at BIGINT NOT NULL,
      updated_at BIGINT NOT NULL,
      FOREIGN KEY (role_id) REFERENCES roles (id)`,
    indexes: {
      by_last_name: 'last_name_key, id',
      by_creation: 'created_at, id',
      by_role: 'role_id',
    },
    // Unlike SQLite, it cannot sort the nulls of a unique index by their ids.
    mysqlIndexes: { by_email: 'email_key, id' },
  },
  {
    name: 'grants',
    primaryKey: 'user_id, role_id',
    definition: `
      user_id BIGINT NOT NULL,
      role_id BIGINT NOT NULL,
      ordinal INTEGER NOT NULL,
      expires_at BIGINT,
      FOREIGN KEY (user_id) REFERENCES users (id) ON DELETE CASCADE,
      FOREIGN KEY (role_id) REFERENCES roles (id)`,
    indexes: { by_role: 'role_id, user_id, expires_at', by_expiry: 'expires_at' },
  },
  {
    name: 'access_tokens',
    definition: `
      user_id BIGINT NOT NULL,
      name VARCHAR(100) NOT NULL,
      secret_hash VARCHAR(64) NOT NULL UNIQUE,
      read_only BOOLEAN NOT NULL,
      expires_at BIGINT,
      created_at BIGINT NOT NULL,
      last_used_at BIGINT,
      FOREIGN KEY (user_id) REFERENCES users (id) ON DELETE CASCADE`,
    indexes: { by_user: 'user_id' },
  },
  {
    name: 'sessions',
    primaryKey: 'secret_hash',
    definition: `
      secret_hash VARCHAR(64) NOT NULL,
      user_id BIGINT NOT NULL,
      created_at BIGINT NOT NULL,
      last_used_at BIGINT NOT NULL,
      FOREIGN KEY (user_id) REFERENCES users (id) ON DELETE CASCADE`,
    indexes: { by_user: 'user_id' },
  },
  {
    name: 'sign_in_failures',
    primaryKey: 'subject',
    definition: `
      subject VARCHAR(64) NOT NULL,
      failures INTEGER NOT NULL,
      lasting_failures INTEGER NOT NULL,
      blocked_until BIGINT NOT NULL,
      forget_at BIGINT NOT NULL`,
    indexes: { by_age: 'forget_at' },
  },
  {
    // No foreign keys: an event outlives its actor and its target.
    name: 'audit_events',
    definition: `
      at BIGINT NOT NULL,
      actor_id BIGINT,
      actor_name VARCHAR(254) NOT NULL,
      action VARCHAR(32) NOT NULL,
      target_type VARCHAR(16) NOT NULL,
      target_id BIGINT,
      target_name VARCHAR(254) NOT NULL,
      deleted_key VARCHAR(762),
      role_ids MEDIUMTEXT NOT NULL,
      changes MEDIUMTEXT NOT NULL`,
    indexes: {
      by_time: 'at',
      by_actor: 'actor_id',
      by_target: 'target_id, target_type',
      by_deleted_name: 'deleted_key',
    },
  },
];

const SQLITE_SEARCH_INDEX = [
  `CREATE VIRTUAL TABLE user_search USING fts5 (
    search_text, content = users, content_rowid = id, columnsize = 0, detail = none,
    tokenize = 'trigram case_sensitive 1')`,
  `CREATE TRIGGER user_search_insert AFTER INSERT ON users BEGIN
    INSERT INTO user_search (rowid, search_text) VALUES (new.id, new.search_text);
  END`,
  `CREATE TRIGGER user_search_delete AFTER DELETE ON users BEGIN
    INSERT INTO user_search (user_search, rowid, search_text)
      VALUES ('delete', old.id, old.search_text);
  END`,
  `CREATE TRIGGER user_search_update AFTER UPDATE OF search_text ON users
  WHEN old.search_text <> new.search_text BEGIN
    INSERT INTO user_search (user_search, rowid, search_text)
      VALUES ('delete', old.id, old.search_text);
    INSERT INTO user_search (rowid, search_text) VALUES (new.id, new.search_text);
  END`,
];

async function createTable(runner: QueryRunner, table: Table, isMysql: boolean): Promise<void> {
  const { name, primaryKey, definition } = table;
  const indexes = Object.entries({ ...table.indexes, ...(isMysql && table.mysqlIndexes) });
  const body = primaryKey
    ? `${definition}, PRIMARY KEY (${primaryKey})`
    : `id ${isMysql ? 'BIGINT' : 'INTEGER'} NOT NULL PRIMARY KEY, ${definition}`;
  if (isMysql) {
    const keys = indexes.map(([index, columns]) => `, INDEX ${name}_${index} (${columns})`);
    await runner.query(`CREATE TABLE IF NOT EXISTS ${name} (${body}${keys.join('')})
      ENGINE = InnoDB ROW_FORMAT = DYNAMIC CHARSET = utf8mb4 COLLATE = utf8mb4_bin`);
    return;
  }
  await runner.query(`CREATE TABLE ${name} (${body})${primaryKey ? ' WITHOUT ROWID' : ''}`);
  for (const [index, columns] of indexes) {
    await runner.query(`CREATE INDEX ${name}_${index} ON ${name} (${columns})`);
  }
}
