import { type Column, simplify } from './columns.js';

export interface Vendor {
  name: string;
  /** Any one of these sets of headers tells it. */
  marks: string[];
  /** Where it differs from the usual names. */
  columns?: Record<string, Column | 'ignore'>;
  /** A cell that stands for nothing. */
  placeholder?: RegExp;
  /** How the first cell of its template's example row begins. */
  examplePrefix?: string;
  /** A cell of groups may hold their DNs. */
  hasGroupDns?: boolean;
}

const VENDORS: Vendor[] = [
  { name: 'Google Workspace', marks: ['orgunitpath', 'lastsignin emailaddress'] },
  {
    name: 'Active Directory',
    marks: ['samaccountname', 'distinguishedname'],
    columns: { memberof: 'roles', title: 'attributes.title' },
    hasGroupDns: true,
    placeholder: /^Microsoft\.ActiveDirectory\.Management\.\w+$/,
  },
  { name: 'Entra ID', examplePrefix: 'Example:', marks: ['blocksignin', 'userprincipalname'] },
  {
    name: 'Okta',
    marks: ['primaryemail userid', 'userfirstname userlogin', 'userfullname', 'oktausername'],
    columns: {
      oktausername: 'username',
      oktauserstatus: 'enabled',
      userstatus: 'enabled',
      userfirstname: 'firstName',
      userlastname: 'lastName',
      usermobilephone: 'mobile',
      title: 'attributes.title',
      usertitle: 'attributes.title',
    },
  },
  // The Password Health report.
  { name: 'Okta', marks: ['user login authenticationsource'], columns: { user: 'fullName' } },
  // WordPress does not use its user_status.
  {
    name: 'WordPress',
    marks: ['userpass', 'usernicename', 'userregistered'],
    columns: { userstatus: 'ignore' },
  },
];

export function findVendor(headers: readonly string[]): Vendor | undefined {
  const names = new Set(headers.map(simplify));
  return VENDORS.find(({ marks }) =>
    marks.some((mark) => mark.split(' ').every((name) => names.has(name))),
  );
}
