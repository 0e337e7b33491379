import {
  DN,
  EXACT_TEXT,
  INTEGER,
  type MatchingRule,
  OBJECT_CLASS,
  PHONE,
  TEXT,
  TIME,
  UUID,
} from './matching-rules.js';

export interface AttributeType {
  name: string;
  /** One key for all the names of this type. */
  key: string;
  rule: MatchingRule;
  /** Undefined for a name that is not in the schema. Some entries may have such an attribute anyway. */
  oid?: string;
  aliases?: string[];
  /** The key of its supertype, which stands for it in a filter or a selection. */
  parent?: string;
  /** An operational one is returned only if it is asked for. Those of the server itself always are. */
  usage?: 'directoryOperation' | 'dSAOperation';
}

type Definition = [names: string, oid: string, rule?: MatchingRule, more?: Partial<AttributeType>];

const X500 = '2.5.4';
const COSINE = '0.9.2342.19200300.100.1';
const INET = '2.16.840.1.113730.3.1';
const NIS = '1.3.6.1.1.1.1';
const ACTIVE_DIRECTORY = '1.2.840.113556.1';
const DSE = '1.3.6.1.4.1.1466.101.120';
const NAME = { parent: 'name' };
const OPERATIONAL = { usage: 'directoryOperation' } as const;
const OF_SERVER = { usage: 'dSAOperation' } as const;

/** Clients refuse to ask for what is not here. What users' `attributes` can fill is text or a number. */
const DEFINITIONS: Definition[] = [
  ['objectClass', `${X500}.0`, OBJECT_CLASS],
  ['name', `${X500}.41`],
  ['cn commonName', `${X500}.3`, TEXT, NAME],
  ['sn surname', `${X500}.4`, TEXT, NAME],
  ['givenName gn', `${X500}.42`, TEXT, NAME],
  ['initials', `${X500}.43`, TEXT, NAME],
  ['title', `${X500}.12`, TEXT, NAME],
  ['o organizationName', `${X500}.10`, TEXT, NAME],
  ['ou organizationalUnitName', `${X500}.11`, TEXT, NAME],
  ['l localityName', `${X500}.7`, TEXT, NAME],
  ['st stateOrProvinceName', `${X500}.8`, TEXT, NAME],
  ['street streetAddress', `${X500}.9`],
  ['postalCode', `${X500}.17`],
  ['description', `${X500}.13`],
  ['telephoneNumber', `${X500}.20`, PHONE],
  ['c countryName', `${X500}.6`, TEXT, NAME],
  ['businessCategory', `${X500}.15`],
  ['postalAddress', `${X500}.16`],
  ['postOfficeBox', `${X500}.18`],
  ['physicalDeliveryOfficeName', `${X500}.19`],
  ['facsimileTelephoneNumber fax', `${X500}.23`],
  ['owner', `${X500}.32`],
  ['seeAlso', `${X500}.34`],
  ['userCertificate', `${X500}.36`],
  ['member', `${X500}.31`, DN],
  ['uniqueMember', `${X500}.50`, DN],
  ['userPassword', `${X500}.35`, EXACT_TEXT],
  ['uid userid', `${COSINE}.1`],
  ['mail rfc822Mailbox', `${COSINE}.3`],
  ['roomNumber', `${COSINE}.6`],
  ['photo', `${COSINE}.7`],
  ['manager', `${COSINE}.10`],
  ['secretary', `${COSINE}.21`],
  ['homePostalAddress', `${COSINE}.39`],
  ['pager pagerTelephoneNumber', `${COSINE}.42`],
  ['jpegPhoto', `${COSINE}.60`],
  ['homePhone homeTelephoneNumber', `${COSINE}.20`, PHONE],
  ['dc domainComponent', `${COSINE}.25`],
  ['mobile mobileTelephoneNumber', `${COSINE}.41`, PHONE],
  ['labeledURI', '1.3.6.1.4.1.250.1.57'],
  ['carLicense', `${INET}.1`],
  ['departmentNumber', `${INET}.2`],
  ['employeeNumber', `${INET}.3`],
  ['employeeType', `${INET}.4`],
  ['preferredLanguage', `${INET}.39`],
  ['displayName', `${INET}.241`],
  ['uidNumber', `${NIS}.0`, INTEGER],
  ['gidNumber', `${NIS}.1`, INTEGER],
  ['gecos', `${NIS}.2`],
  ['homeDirectory', `${NIS}.3`],
  ['loginShell', `${NIS}.4`],
  ['shadowLastChange', `${NIS}.5`, INTEGER],
  ['shadowMin', `${NIS}.6`, INTEGER],
  ['shadowMax', `${NIS}.7`, INTEGER],
  ['shadowWarning', `${NIS}.8`, INTEGER],
  ['shadowInactive', `${NIS}.9`, INTEGER],
  ['shadowExpire', `${NIS}.10`, INTEGER],
  ['shadowFlag', `${NIS}.11`, INTEGER],
  ['memberUid', `${NIS}.12`, EXACT_TEXT],
  ['sshPublicKey', '1.3.6.1.4.1.24552.500.1.1.1.13'],
  ['memberOf', `${ACTIVE_DIRECTORY}.2.102`, DN],
  ['department', `${ACTIVE_DIRECTORY}.2.141`],
  ['company', `${ACTIVE_DIRECTORY}.2.146`],
  ['division', `${ACTIVE_DIRECTORY}.4.261`],
  ['entryUUID', '1.3.6.1.1.16.4', UUID, OPERATIONAL],
  ['createTimestamp', '2.5.18.1', TIME, OPERATIONAL],
  ['modifyTimestamp', '2.5.18.2', TIME, OPERATIONAL],
  ['subschemaSubentry', '2.5.18.10', DN, OF_SERVER],
  ['attributeTypes', '2.5.21.5', EXACT_TEXT, OF_SERVER],
  ['objectClasses', '2.5.21.6', EXACT_TEXT, OF_SERVER],
  ['namingContexts', `${DSE}.5`, DN, OF_SERVER],
  ['supportedExtension', `${DSE}.7`, EXACT_TEXT, OF_SERVER],
  ['supportedControl', `${DSE}.13`, EXACT_TEXT, OF_SERVER],
  ['supportedLDAPVersion', `${DSE}.15`, EXACT_TEXT, OF_SERVER],
  ['supportedFeatures', '1.3.6.1.4.1.4203.1.3.5', EXACT_TEXT, OF_SERVER],
  ['vendorName', '1.3.6.1.1.4', EXACT_TEXT, OF_SERVER],
];

export const ATTRIBUTE_TYPES = DEFINITIONS.map(([names, oid, rule = TEXT, more]) => {
  const [name = '', ...aliases] = names.split(' ');
  return { name, key: name.toLowerCase(), rule, oid, aliases, ...more };
});

const BY_NAME = new Map<string, AttributeType>(
  ATTRIBUTE_TYPES.flatMap((type) =>
    [type.name, type.key, type.oid, ...type.aliases.map((alias) => alias.toLowerCase())].map(
      (name) => [name, type],
    ),
  ),
);

/** By any of its names, in any case, or by its OID. */
export function attributeType(name: string): AttributeType {
  return (
    BY_NAME.get(name) ??
    BY_NAME.get(name.toLowerCase()) ?? { name, key: name.toLowerCase(), rule: TEXT }
  );
}

export function standsFor(asked: AttributeType, type: AttributeType): boolean {
  return asked.key === type.key || asked.key === type.parent;
}
