import type { Role } from '@rolebook/directory';
import {
  escapeDnValue,
  escapeFilterValue,
  formatDn,
  keyOfDn,
  parseDn,
  type Rdn,
} from '@rolebook/ldap';
import { InvalidSetting } from '@rolebook/settings';
import type { Posix } from './posix.js';

export const BRANCHES = ['people', 'groups'] as const;
export type Branch = (typeof BRANCHES)[number];

/** What a DN below the base stands for: the base with neither field, else a branch or an entry in it. */
export interface Place {
  branch?: Branch;
  name?: string;
}

/** The types by which an entry is found. A user's own DN has the first. */
const NAMED_BY: Record<Branch, string[]> = { people: ['uid', 'cn'], groups: ['cn'] };

/** The names of the entries. */
export class LdapTree {
  readonly baseDn: string;
  readonly top: Rdn;
  private readonly depth: number;
  private readonly baseKey: string;
  /** Every user's entry names the same few. A changed role is a new object. */
  private readonly groupDns = new WeakMap<Role, string>();

  /** `posix` is given while Linux logins are on. */
  constructor(
    baseDn: string,
    readonly posix?: Posix,
  ) {
    const base = parseDn(baseDn) ?? [];
    const [top] = base;
    if (!top || !['dc', 'o', 'ou'].includes(top[0]))
      throw new InvalidSetting('LDAP_BASE_DN', 'must be a DN that begins with dc=, o= or ou=');
    this.baseDn = formatDn(base);
    this.top = top;
    this.depth = base.length;
    this.baseKey = keyOfDn(base);
  }

  branchDn(branch: Branch): string {
    return `ou=${branch},${this.baseDn}`;
  }

  userDn(username: string): string {
    return `uid=${escapeDnValue(username)},ou=people,${this.baseDn}`;
  }

  groupDn(role: Role): string {
    let dn = this.groupDns.get(role);
    if (!dn)
      this.groupDns.set(
        role,
        (dn = [`cn=${escapeDnValue(role.name)}`, this.branchDn('groups')].join()),
      );
    return dn;
  }

  holdersFilter(role: Role): string {
    return `(memberOf=${escapeFilterValue(this.groupDn(role))})`;
  }

  /** Finds where a DN lies in the tree. Returns undefined if no entry could have it. */
  locate(dn: readonly Rdn[]): Place | undefined {
    if (dn.length > this.depth + 2 || keyOfDn(dn.slice(-this.depth)) !== this.baseKey)
      return undefined;
    const [outer, inner] = dn.slice(0, -this.depth).toReversed();
    if (!outer) return {};
    const branch = BRANCHES.find((name) => outer[0] === 'ou' && outer[1].toLowerCase() === name);
    if (!branch || (inner && !NAMED_BY[branch].includes(inner[0]))) return undefined;
    return { branch, name: inner?.[1] };
  }

  /** The username or the role's name in a filter's value. */
  nameIn(branch: Branch, dn: string): string | undefined {
    const place = this.locate(parseDn(dn) ?? []);
    return place?.branch === branch ? place.name : undefined;
  }
}
