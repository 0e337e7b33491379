import { DAY_MS } from '@rolebook/directory';
import { Findings } from '../import-report.js';
import type { RawRow } from './columns.js';
import { keyOfDn, nameInDn } from './dn.js';
import { ldifEntries, type LdifEntry } from './ldif-entries.js';
import type { RowMaker } from './row-maker.js';
import type { Vendor } from './vendors.js';

const GROUP = /^(?:groupOf(?:Unique)?Names|groupOfMembers|posixGroup|group)$/i;
const NOT_A_PERSON = /^computer$/i;

const LDAP: Vendor = {
  name: 'LDAP',
  marks: [],
  columns: {
    title: 'attributes.title',
    // People keep their files and their keys on Linux.
    uidnumber: 'attributes.uidNumber',
    gidnumber: 'attributes.gidNumber',
    homedirectory: 'attributes.homeDirectory',
    loginshell: 'attributes.loginShell',
    sshpublickey: 'attributes.sshPublicKey',
  },
};

const isOfClass = ({ attributes }: LdifEntry, pattern: RegExp): boolean =>
  attributes.get('objectclass')?.some((name) => pattern.test(name)) ?? false;

export async function* ldifRows(
  open: () => AsyncIterable<string>,
  maker: RowMaker,
): AsyncGenerator<RawRow> {
  maker.vendor = LDAP;
  const groups = await readGroups(open());
  for await (const entry of ldifEntries(open(), maker.findings)) {
    const { row, attributes } = entry;
    const first: Record<string, string | undefined> = Object.fromEntries(
      [...attributes].map(([name, values]) => [name, values[0]]),
    );
    const {
      dn,
      userpassword: password,
      pwdaccountlockedtime: lockedAt,
      shadowexpire: end,
      memberof: _groups,
      homedirectory: home,
      unixhomedirectory: unixHome,
      ...fields
    } = first;
    const isNamed = Object.keys(fields).some((name) =>
      ['username', 'email'].includes(maker.columnOf(name) ?? ''),
    );
    if (isOfClass(entry, GROUP) && attributes.has('gidnumber'))
      maker.findings.warn(
        'Groups get new numbers on Linux, and only the members that they list. Give their files to the new numbers with chgrp.',
      );
    if (!dn || !isNamed || isOfClass(entry, GROUP) || isOfClass(entry, NOT_A_PERSON)) continue;
    const roles = new Set([
      ...(attributes.get('memberof') ?? []).map(nameInDn),
      ...(groups.get(keyOfDn(dn)) ?? []),
      ...(groups.get(fields.uid?.toLowerCase() ?? '') ?? []),
    ]);
    const hasExpired = Number(end) > 0 && Number(end) * DAY_MS <= Date.now();
    if ((attributes.get('sshpublickey')?.length ?? 0) > 1)
      maker.findings.warn(
        'The user has several SSH keys. An attribute holds one line, so only the first was read.',
        row,
      );
    yield maker.make(
      row,
      Object.entries({
        ...fields,
        // In Active Directory, homeDirectory is a Windows share.
        homedirectory: unixHome ?? (home?.startsWith('/') ? home : undefined),
        roles: [...roles],
        passwordHash: toHash(password),
        locked:
          lockedAt !== undefined ||
          hasExpired ||
          /^(?:\{crypt\})?!/i.test(password ?? '') ||
          fields.locked,
      }).filter(([, value]) => value !== undefined),
    );
  }
}

/** A value that names no scheme is the password itself. `!` in front locks it, and `*` is none. */
function toHash(stored = ''): string | undefined {
  const value = stored.replace(/^(\{crypt\})?!+/i, '$1');
  if (/^(?:\{crypt\})?[*x]?$/i.test(value)) return undefined;
  const isHash = /^(?:\{[\w-]+\}|\$[\w-]+\$|\w+\$\d*\$)/.test(value);
  return isHash ? value : `{noop}${stored}`;
}

/** The groups of each member, by DN or by uid. They may come after the users, so this is a reading of its own. */
async function readGroups(text: AsyncIterable<string>): Promise<Map<string, string[]>> {
  const groups = new Map<string, string[]>();
  for await (const entry of ldifEntries(text, new Findings())) {
    if (!isOfClass(entry, GROUP)) continue;
    const valuesOf = (name: string): string[] => entry.attributes.get(name) ?? [];
    const name = valuesOf('cn')[0] ?? nameInDn(valuesOf('dn')[0] ?? '');
    for (const member of ['member', 'uniquemember', 'memberuid']
      .flatMap(valuesOf)
      .filter(Boolean)
      .map(keyOfDn)) {
      const names = groups.get(member) ?? [];
      groups.set(member, names);
      names.push(name);
    }
  }
  return groups;
}
