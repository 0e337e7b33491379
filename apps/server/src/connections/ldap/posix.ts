// Users and roles as Linux accounts and groups (RFC 2307).
import {
  attributeIn,
  type IndexedValue,
  numberIn,
  type Role,
  type User,
} from '@rolebook/directory';

/** Lower numbers belong to the system, and so do these two: `nobody`, and -1 in 16 bits. */
const MIN_NUMBER = 1000;
const RESERVED_NUMBERS = new Set([65_534, 65_535]);
const MAX_NUMBER = 2 ** 31 - 1;

/** A safe name is no path, option, number or daemon's name, and has no separator of `/etc/passwd`. */
const SAFE_NAME = /^(?!\d+$|_|systemd-|.*\.\.)\w[\w.@-]*$/i;
const SAFE_PATH = /^\/[^:]*$/;

/** The system's own accounts, and the groups to which it gives privileges by name. */
const RESERVED_NAMES = new Set(
  `root toor daemon bin sys sync games man lp mail news uucp proxy www-data backup list irc nobody nogroup
  nfsnobody sshd operator halt shutdown messagebus dbus polkitd nslcd sssd sudo sudoers wheel adm shadow disk
  kmem tty utmp crontab ssl-cert docker lxd incus-admin libvirt kvm postgres mysql redis postfix`.split(
    /\s+/,
  ),
);

export class Posix {
  constructor(private readonly firstId: number) {}

  /** Returns undefined for a user whose name or number would be unsafe on Linux. */
  accountOf(
    { id, username, role, attributes }: User,
    fullName: string,
  ): Record<string, string> | undefined {
    const hasOwnUid = attributeIn(attributes, 'uidNumber') !== undefined;
    const uid = hasOwnUid ? numberIn(attributes, 'uidNumber') : this.firstId + id;
    // Many directories put everyone in the system's group 100.
    const gid = [numberIn(attributes, 'gidNumber'), this.firstId + role.id].find(isSafeNumber);
    if (!isSafeName(username) || !isSafeNumber(uid) || !gid) return undefined;
    const home = attributeIn(attributes, 'homeDirectory') ?? '';
    const shell = attributeIn(attributes, 'loginShell') ?? '/bin/bash';
    return {
      uidNumber: String(uid),
      gidNumber: String(gid),
      homeDirectory: SAFE_PATH.test(home) ? home : `/home/${username}`,
      // Whoever wrote "nologin" did not mean a working shell.
      loginShell: SAFE_PATH.test(shell) ? shell : '/usr/sbin/nologin',
      gecos: fullName.replaceAll(':', ' '),
    };
  }

  /**
   * Returns undefined for a role whose name would be unsafe on Linux. A group's name may have
   * spaces.
   */
  gidNumberOf({ id, name }: Role): string | undefined {
    const number = this.firstId + id;
    return isSafeName(name.replaceAll(' ', '_')) && isSafeNumber(number)
      ? String(number)
      : undefined;
  }

  /** Where to find the users who may have this number, as their own or by default. */
  holdersOf(key: 'uidnumber' | 'gidnumber', number: number): IndexedValue[] {
    const id = number - this.firstId;
    return key === 'uidnumber'
      ? [
          ['uid_number', number],
          ['id', id],
        ]
      : [
          ['gid_number', number],
          ['role_id', id],
        ];
  }
}

export function isSafeName(name: string): boolean {
  return SAFE_NAME.test(name) && !RESERVED_NAMES.has(name.toLowerCase());
}

function isSafeNumber(number: number | null): boolean {
  return (
    number !== null && number >= MIN_NUMBER && number <= MAX_NUMBER && !RESERVED_NUMBERS.has(number)
  );
}
