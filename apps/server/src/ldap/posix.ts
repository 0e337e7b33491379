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

/** Not a path, an option or a number, and nothing that separates the fields of `/etc/passwd`. */
const SAFE_NAME = /^(?!\d+$)(?!.*\.\.)\w[\w.@-]*$/;
const SAFE_PATH = /^\/[^:]*$/;

/** The system's own accounts, and the groups to which it gives privileges by name. */
const RESERVED_NAMES = new Set(
  `root toor daemon bin sys sync games man lp mail news uucp proxy www-data backup list irc nobody nogroup
  nfsnobody sshd operator halt shutdown messagebus dbus polkitd nslcd sssd sudo sudoers wheel adm shadow disk
  kmem tty utmp crontab ssl-cert docker lxd incus-admin libvirt kvm systemd-journal`.split(/\s+/),
);

export class Posix {
  constructor(private readonly firstId: number) {}

  /** Nothing for a user whose name or numbers would be unsafe on Linux. */
  accountOf(
    { id, username, role, attributes }: User,
    fullName: string,
  ): Record<string, string> | undefined {
    const numberOf = (name: 'uidNumber' | 'gidNumber', ownId: number): number | null =>
      attributeIn(attributes, name) ? numberIn(attributes, name) : this.firstId + ownId;
    const pathOf = (name: string, fallback: string): string => {
      const path = attributeIn(attributes, name) ?? '';
      return SAFE_PATH.test(path) ? path : fallback;
    };
    const numbers = [numberOf('uidNumber', id), numberOf('gidNumber', role.id)];
    if (!isSafeName(username) || !numbers.every(isSafeNumber)) return undefined;
    return {
      uidNumber: String(numbers[0]),
      gidNumber: String(numbers[1]),
      homeDirectory: pathOf('homeDirectory', `/home/${username}`),
      loginShell: pathOf('loginShell', '/bin/bash'),
      gecos: fullName.replaceAll(':', ' '),
    };
  }

  /** Nothing for a role whose name would be unsafe on Linux. A group's name may have spaces. */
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
