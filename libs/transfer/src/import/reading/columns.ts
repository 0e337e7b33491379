import { type AttributeColumn, readAttributeColumn } from '../../cells.js';

/** Each field's headers, the best first. */
export const COLUMN_NAMES = {
  username:
    'username login loginname loginid samaccountname user uid account accountname userlogin userprincipalname',
  email: 'email emailaddress primaryemail mail mailaddress workemail useremail',
  firstName: 'firstname givenname forename first',
  lastName: 'lastname surname familyname last sn',
  mobile:
    'mobile mobilenumber mobileno mobilephone cell cellphone phone phonenumber phoneno telephone telephonenumber tel',
  enabled: 'enabled isenabled active isactive accountenabled status accountstatus newstatus',
  role: 'role mainrole primaryrole',
  roles: 'roles groups authorities',
  password: 'password passwd pwd userpassword initialpassword',
  passwordHash: 'passwordhash hash hashedpassword encryptedpassword passworddigest userpass',
  'attributes.department': 'department dept departmentname userdepartment',
  // Not "title", which is as often Ms or Dr.
  'attributes.title': 'jobtitle employeetitle',
  // These three only say `enabled` in other ways.
  disabled:
    'disabled isdisabled blocked isblocked blocksignin blockcredential suspended issuspended locked islocked lockedout accountlocked nsaccountlock deleted isdeleted inactive banned archived msdsuseraccountdisabled',
  accountControl: 'useraccountcontrol',
  accountExpires: 'accountexpires',
  fullName: 'fullname userfullname displayname name cn',
  hashFunction: 'passwordhashfunction',
};

export type Column = keyof typeof COLUMN_NAMES | AttributeColumn;

/** A user as a reader finds them: the file's own names, with their values. */
export type Entries = readonly (readonly [header: string, cell: unknown])[];

/** One user as the file has them: text from CSV, any value from JSON. `enabled` is settled, or says what is wrong. */
export interface RawRow {
  row: number;
  cells: Partial<Record<Column, unknown>>;
}

/** What a header stands for. Of two for one column, that with the lower rank is read. */
export interface Meaning {
  column: Column;
  rank: number;
}

/** These come before the usual names, whose ranks count from 0. */
export const RANKS = { mapped: -3, spelledOut: -2, vendor: -1 };

const MEANINGS = new Map(
  Object.entries(COLUMN_NAMES).flatMap(([column, names]) =>
    (names.match(/\S+/g) ?? []).map((name, rank) => [name, { column: column as Column, rank }]),
  ),
);

export function meaningOf(header: string): Meaning | undefined {
  const column = readAttributeColumn(header);
  return column ? { column, rank: RANKS.spelledOut } : MEANINGS.get(simplify(header));
}

export function isAttribute(column: string): column is AttributeColumn {
  return column.startsWith('attributes.');
}

/** A file is not refused for such a column, unless the operator has asked for it. */
export function isSupplementary({ column, rank }: Meaning): boolean {
  return rank >= RANKS.vendor && (column === 'fullName' || isAttribute(column));
}

/** Ignoring such a column would make a grant permanent. */
export function namesAnEnd(header: string): boolean {
  return /^(?:expires(?:at|on)?|expiry(?:date)?|(?:valid)?until|ends(?:at)?)$/.test(
    simplify(header),
  );
}

/**
 * Reduces a header to its name, without a template's remarks as in "Block sign in (Yes/No)
 * [accountEnabled] Required".
 */
export function simplify(header: string): string {
  return header
    .toLowerCase()
    .replace(/(?<=.)\[[^[\]]*\](?: required)?|\(yes\/no\)/g, '')
    .replace(/[\s_.:*\-\u2010-\u2015\u200b]/g, '');
}

export function isBlank(cell: unknown): boolean {
  return cell === undefined || cell === null || (typeof cell === 'string' && cell.trim() === '');
}
