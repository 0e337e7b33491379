import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, launch, listening, succeed } from './processes.js';

/** Debian's slapd on loopback, with these entries below dc=example,dc=com. Stop its `run` when done. */
export async function startSlapd(folder, ldif, { global = '', database = '' } = {}) {
  const [config, entries, data] = ['slapd.conf', 'entries.ldif', 'slapd'].map((name) =>
    join(folder, name),
  );
  mkdirSync(data);
  writeFileSync(entries, ldif);
  const schemas = ['core', 'cosine', 'nis', 'inetorgperson'].map(
    (name) => `include /etc/ldap/schema/${name}.schema`,
  );
  const lines = [
    ...schemas,
    'modulepath /usr/lib/ldap',
    'moduleload back_mdb',
    'moduleload memberof',
    'sizelimit unlimited',
    'loglevel 0',
    global,
    'database mdb',
    'suffix dc=example,dc=com',
    `directory ${data}`,
    'maxsize 4000000000',
    database,
  ];
  writeFileSync(config, `${lines.join('\n')}\n`);
  await succeed('slapadd', ['-q', '-f', config, '-l', entries]);
  const port = await freePort();
  const run = launch('slapd', ['-d', '0', '-f', config, '-h', `ldap://127.0.0.1:${port}`]);
  await listening(run, port);
  return { run, port };
}

/** Each entry is an object of attributes, with its `dn` first. */
export function toLdif(entries) {
  const linesOf = ([name, values]) =>
    [values ?? []].flat().map((value) => `${name}:: ${Buffer.from(value).toString('base64')}\n`);
  return entries.map((entry) => Object.entries(entry).flatMap(linesOf).join('')).join('\n');
}

export const CONTAINERS = [
  {
    dn: 'dc=example,dc=com',
    objectClass: ['top', 'dcObject', 'organization'],
    o: 'example',
    dc: 'example',
  },
  ...['people', 'groups'].map((ou) => ({
    dn: `ou=${ou},dc=example,dc=com`,
    objectClass: ['top', 'organizationalUnit'],
    ou,
  })),
];
