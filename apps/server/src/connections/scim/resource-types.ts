import { type Attribute, CORE, ResourceType } from '@rolebook/scim';

export const SCIM_PATH = '/scim/v2';

export const ENTERPRISE = 'urn:ietf:params:scim:schemas:extension:enterprise:2.0:User';

/** The simple values that are kept among a user's attributes, under the same names. */
export const CORE_ATTRIBUTES = ['displayName', 'title'];
export const ENTERPRISE_ATTRIBUTES = [
  'employeeNumber',
  'costCenter',
  'organization',
  'division',
  'department',
];

const named = (name: string): Attribute => ({ name });
const readOnly = (name: string): Attribute => ({ name, mutability: 'readOnly' });
const KIND: Attribute[] = [named('type'), { name: 'primary', type: 'boolean' }];

export const USERS = new ResourceType(
  '/Users',
  {
    id: `${CORE}:User`,
    name: 'User',
    description: 'A user',
    attributes: [
      { name: 'userName', required: true, uniqueness: 'server' },
      { name: 'name', subAttributes: ['givenName', 'familyName'].map(named) },
      ...CORE_ATTRIBUTES.map(named),
      { name: 'active', type: 'boolean' },
      {
        name: 'emails',
        description: 'One is kept: the primary one, else that for work, else the first.',
        multiValued: true,
        subAttributes: [{ name: 'value', uniqueness: 'server' }, ...KIND],
      },
      {
        name: 'phoneNumbers',
        description: 'The mobile number is kept.',
        multiValued: true,
        subAttributes: [{ name: 'value', caseExact: true }, ...KIND],
      },
      {
        ...readOnly('groups'),
        multiValued: true,
        subAttributes: ['value', 'display'].map(readOnly),
      },
    ],
  },
  [
    {
      id: ENTERPRISE,
      name: 'EnterpriseUser',
      description: "A user's place in an organisation",
      attributes: [
        ...ENTERPRISE_ATTRIBUTES.map(named),
        { name: 'manager', subAttributes: [named('value')] },
      ],
    },
  ],
);

export const GROUPS = new ResourceType('/Groups', {
  id: `${CORE}:Group`,
  name: 'Group',
  description: 'A provisioned role',
  attributes: [
    { name: 'displayName', required: true, uniqueness: 'server' },
    {
      name: 'members',
      description: 'The users who are granted the role directly. A nested group is ignored.',
      multiValued: true,
      subAttributes: [
        named('value'),
        named('type'),
        { name: '$ref', type: 'reference', referenceTypes: ['User'] },
        readOnly('display'),
      ],
    },
  ],
});
