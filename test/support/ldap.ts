import { Client as LdapClient } from 'ldapts';
import { atEnd } from './cleanup.js';
import { PASSWORD } from './client.js';
import { freePort } from './processes.js';
import { startServer } from './server.js';

export const BASE = 'dc=example,dc=com';
export const PEOPLE = `ou=people,${BASE}`;
export const GROUPS = `ou=groups,${BASE}`;

const escaped = (name) =>
  name.replace(/[,+"\\<>;=]|^#/g, (sign) => `\\${sign.charCodeAt(0).toString(16).toUpperCase()}`);
export const userDn = (name) => `uid=${escaped(name)},${PEOPLE}`;
export const groupDn = (name) => `cn=${escaped(name)},${GROUPS}`;

export async function startLdapServer(settings = {}, options = {}) {
  const port = await freePort();
  const server = await startServer({ LDAP_PORT: String(port), ...settings }, options);
  const ldapUrl = `ldap://127.0.0.1:${port}`;
  const bound = async (name, password = PASSWORD) => {
    const client = connect(ldapUrl);
    await client.bind(userDn(name), password);
    return client;
  };
  return { ...server, ldapPort: port, ldapUrl, bound };
}

export function connect(url) {
  const client = new LdapClient({ url, strictDN: false });
  atEnd(() => client.unbind());
  return client;
}

/** An operation's result code. */
export const codeOf = (operation) =>
  operation.then(
    () => 0,
    (error) => error.code ?? error,
  );

export async function entriesOf(client, base, options = {}) {
  return (await client.search(base, typeof options === 'string' ? { filter: options } : options))
    .searchEntries;
}

export async function dnsOf(client, base, options) {
  return (await entriesOf(client, base, options)).map(({ dn }) => dn);
}
