/** The classes of the schema, with their definitions after the name (RFC 4512, 4519, 2798 and 2307). */
export const OBJECT_CLASSES: [name: string, oid: string, definition: string][] = [
  ['top', '2.5.6.0', 'ABSTRACT MUST objectClass'],
  ['subschema', '2.5.20.1', 'AUXILIARY MAY ( attributeTypes $ objectClasses )'],
  ['dcObject', '1.3.6.1.4.1.1466.344', 'SUP top AUXILIARY MUST dc'],
  ['organization', '2.5.6.4', 'SUP top STRUCTURAL MUST o'],
  ['organizationalUnit', '2.5.6.5', 'SUP top STRUCTURAL MUST ou'],
  [
    'person',
    '2.5.6.6',
    'SUP top STRUCTURAL MUST ( sn $ cn ) MAY ( telephoneNumber $ description $ seeAlso )',
  ],
  [
    'organizationalPerson',
    '2.5.6.7',
    'SUP person STRUCTURAL MAY ( title $ street $ postalCode $ ou $ st $ l $ c $ postalAddress $ ' +
      'postOfficeBox $ physicalDeliveryOfficeName $ facsimileTelephoneNumber )',
  ],
  [
    'inetOrgPerson',
    '2.16.840.1.113730.3.2.2',
    'SUP organizationalPerson STRUCTURAL MAY ( uid $ givenName $ displayName $ mail $ mobile $ memberOf $ o $ ' +
      'initials $ homePhone $ roomNumber $ departmentNumber $ employeeNumber $ employeeType $ preferredLanguage $ ' +
      'businessCategory $ carLicense $ homePostalAddress $ jpegPhoto $ labeledURI $ manager $ pager $ photo $ ' +
      'secretary $ userCertificate $ department $ company $ division $ sshPublicKey )',
  ],
  ['groupOfNames', '2.5.6.9', 'SUP top STRUCTURAL MUST cn MAY ( member $ description )'],
  [
    'groupOfUniqueNames',
    '2.5.6.17',
    'SUP top STRUCTURAL MUST cn MAY ( uniqueMember $ description )',
  ],
  [
    'posixAccount',
    '1.3.6.1.1.1.2.0',
    'SUP top AUXILIARY MUST ( cn $ uid $ uidNumber $ gidNumber $ homeDirectory ) MAY ( loginShell $ gecos )',
  ],
  [
    'shadowAccount',
    '1.3.6.1.1.1.2.1',
    'SUP top AUXILIARY MUST uid MAY ( shadowLastChange $ shadowMin $ shadowMax $ shadowWarning $ ' +
      'shadowInactive $ shadowExpire $ shadowFlag )',
  ],
  // Auxiliary, as in RFC 2307bis, so that a groupOfNames can have it.
  ['posixGroup', '1.3.6.1.1.1.2.2', 'SUP top AUXILIARY MUST gidNumber MAY memberUid'],
];

/** Classes that clients rule out by NOT. No entry has them, which is different from their being unknown. */
export const ABSENT_CLASSES = [
  'account',
  'alias',
  'computer',
  'device',
  'domain',
  'group',
  'organizationalRole',
  'referral',
  'user',
];
