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
  return COLUMNS.get(header.toLowerCase().replace(/[\s_.:*\-\u2010-\u2015\u200b]/g, ''));
}

export function ignoredColumn(header: string): string {
  return `The column "${header.trim().slice(0, 60)}" is not known and was ignored.`;
}
