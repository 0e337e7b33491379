// The two entries that describe the server, and that anyone may read.
import type { SecureContext } from 'node:tls';
import {
  ABSOLUTE_FILTERS,
  ALL_OPERATIONAL_ATTRIBUTES,
  MANAGE_DSA_IT,
  PAGED_RESULTS,
  START_TLS,
  WHO_AM_I,
} from '../messages/oids.js';
import { ATTRIBUTE_TYPES } from '../model/attribute-types.js';
import { keyOfDn } from '../model/dn.js';
import { attributesOf } from '../model/entry.js';
import { OBJECT_CLASSES } from '../model/object-classes.js';
import type { Candidate, Query } from './session.js';

const SCHEMA_DN = 'cn=Subschema';

export interface ServerFacts {
  baseDn: string;
  vendor: string;
  tls?: SecureContext;
}

/**
 * The entries that describe the server. Returns undefined if the query is for the directory
 * instead.
 */
export function serverEntriesFor(
  { base, scope }: Query,
  facts: ServerFacts,
): Candidate[] | undefined {
  if (base.length === 0 && scope === 'base') return [rootDse(facts)];
  if (base.length !== 1 || keyOfDn(base) !== SCHEMA_DN.toLowerCase()) return undefined;
  return scope === 'base' || scope === 'sub' ? [subschema()] : [];
}

function rootDse({ baseDn, vendor, tls }: ServerFacts): Candidate {
  const attributes = attributesOf({
    objectClass: 'top',
    namingContexts: baseDn,
    subschemaSubentry: SCHEMA_DN,
    supportedLDAPVersion: '3',
    supportedControl: [PAGED_RESULTS, MANAGE_DSA_IT],
    supportedExtension: tls ? [START_TLS, WHO_AM_I] : [WHO_AM_I],
    supportedFeatures: [ALL_OPERATIONAL_ATTRIBUTES, ABSOLUTE_FILTERS],
    vendorName: vendor,
  });
  return { dn: '', attributes, position: [0, 1] };
}

function subschema(): Candidate {
  const attributes = attributesOf({
    objectClass: ['top', 'subschema'],
    cn: 'Subschema',
    objectClasses: OBJECT_CLASSES.map(
      ([name, oid, definition]) => `( ${oid} NAME '${name}' ${definition} )`,
    ),
    attributeTypes: ATTRIBUTE_TYPES.map(({ name, aliases, oid, parent, rule, usage }) => {
      const names = aliases.length > 0 ? `( '${[name, ...aliases].join("' '")}' )` : `'${name}'`;
      const kind = usage ? ` NO-USER-MODIFICATION USAGE ${usage}` : '';
      return `( ${oid} NAME ${names} ${parent ? `SUP ${parent}` : rule.definition}${kind} )`;
    }),
  });
  return { dn: SCHEMA_DN, attributes, position: [0, 1] };
}
