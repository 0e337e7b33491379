import type { Findings } from '../import-report.js';

export const COLUMN_NAMES = {
  username: 'username login loginname loginid user uid account accountname samaccountname',
  email: 'email emailaddress mail mailaddress primaryemail workemail',
  firstName: 'firstname givenname forename first',
  lastName: 'lastname surname familyname last sn',
  mobile:
    'mobile mobilenumber mobileno mobilephone phone phonenumber phoneno telephone telephonenumber tel cell cellphone',
  enabled: 'enabled isenabled active isactive',
  role: 'role primaryrole',
  roles: 'roles groups authorities',
  password: 'password passwd pwd',
  passwordHash: 'passwordhash hash hashedpassword encryptedpassword passworddigest',
};

export type Column = keyof typeof COLUMN_NAMES;

/** One user as the file has them: text from CSV, any value from JSON. */
export interface RawRow {
  row: number;
  cells: Partial<Record<Column, unknown>>;
}

const COLUMNS = new Map(
  Object.entries(COLUMN_NAMES).flatMap(([column, names]) =>
    names.split(' ').map((name) => [name, column as Column]),
  ),
);

export function columnOf(header: string): Column | undefined {
  return COLUMNS.get(simplify(header));
}

/** Ignoring such a column would make a grant permanent. */
export function namesAnEnd(header: string): boolean {
  return /^(?:expires(?:at|on)?|expiry(?:date)?|(?:valid)?until|ends(?:at)?)$/.test(
    simplify(header),
  );
}

function simplify(header: string): string {
  return header.toLowerCase().replace(/[\s_.:*\-\u2010-\u2015\u200b]/g, '');
}

export function reportUnknownColumn(header: string, row: number, findings: Findings): void {
  const column = `"${header.trim().slice(0, 60)}"`;
  if (!namesAnEnd(header))
    return findings.warn(`The column ${column} is not known and was ignored.`);
  const advice =
    'write it beside the role, as NAME (until 2030-01-31T17:00:00Z), or remove the column';
  findings.fault(row, 'file', `has an end date in the column ${column}; ${advice}`);
}
