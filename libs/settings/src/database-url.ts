import { resolve } from 'node:path';
import { type DatabaseTls, InvalidDatabaseUrl, parseTlsOptions } from './database-tls.js';
import { LOOPBACK } from './loopback.js';

export interface MysqlLocation {
  readonly dialect: 'mysql';
  readonly host: string;
  readonly port: number;
  readonly username: string;
  readonly password: string;
  readonly database: string;
  readonly tls?: DatabaseTls;
  /**
   * Without TLS, MySQL 8 has the password encrypted with a key that the server sends. Anyone on the
   * network could send their own key instead, so this is set only for a server on loopback.
   */
  readonly acceptsServerKey?: true;
}

export type DatabaseLocation =
  { readonly dialect: 'sqlite'; readonly path: string } | MysqlLocation;

const SHAPE = 'must be sqlite:<file> or mysql://user:password@host:port/database';

export function parseDatabaseUrl(text: string): DatabaseLocation {
  if (!text.startsWith('sqlite:')) return parseMysqlUrl(text);
  const path = text.slice('sqlite:'.length);
  // Several connections share the database, so it has to be a file.
  if (path === '' || path === ':memory:') throw new InvalidDatabaseUrl(SHAPE);
  return { dialect: 'sqlite', path: resolve(path) };
}

function parseMysqlUrl(text: string): MysqlLocation {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== 'mysql:' || !url.hostname || url.pathname.length <= 1) {
    throw new InvalidDatabaseUrl(SHAPE);
  }
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const tls = parseTlsOptions(url.searchParams);
  return {
    dialect: 'mysql',
    host,
    port: Number(url.port || 3306),
    username: percentDecode(url.username),
    password: percentDecode(url.password),
    database: percentDecode(url.pathname.slice(1)),
    tls,
    ...(!tls && LOOPBACK.test(host) && { acceptsServerKey: true }),
  };
}

function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new InvalidDatabaseUrl('must have a percent sign written as %25');
  }
}
