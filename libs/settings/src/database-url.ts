import { resolve } from 'node:path';

export interface MysqlLocation {
  readonly dialect: 'mysql';
  readonly host: string;
  readonly port: number;
  readonly username: string;
  readonly password: string;
  readonly database: string;
  readonly tls: boolean;
}

export type DatabaseLocation =
  { readonly dialect: 'sqlite'; readonly path: string } | MysqlLocation;

export function parseDatabaseUrl(text: string): DatabaseLocation | undefined {
  if (!text.startsWith('sqlite:')) return parseMysqlUrl(text);
  const path = text.slice('sqlite:'.length);
  // Several connections share the database, so it has to be a file.
  return path === '' || path === ':memory:'
    ? undefined
    : { dialect: 'sqlite', path: resolve(path) };
}

function parseMysqlUrl(text: string): MysqlLocation | undefined {
  try {
    const url = new URL(text);
    const isComplete = url.protocol === 'mysql:' && url.hostname && url.pathname.length > 1;
    if (!isComplete || !['', '?ssl=true'].includes(url.search)) return undefined;
    return {
      dialect: 'mysql',
      host: url.hostname.replace(/^\[|\]$/g, ''),
      port: Number(url.port || 3306),
      username: decodeURIComponent(url.username),
      password: decodeURIComponent(url.password),
      database: decodeURIComponent(url.pathname.slice(1)),
      tls: url.search !== '',
    };
  } catch {
    return undefined;
  }
}
