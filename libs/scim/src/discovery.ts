// What a service provider says of itself (RFC 7643, sections 5 to 7). `base` ends in /v2.
import { MAX_RESULTS } from './messages.js';
import type { Attribute, Document, ResourceType, Schema } from './schema.js';

export const CORE = 'urn:ietf:params:scim:schemas:core:2.0';

export function describeProvider(base: string): Document {
  const no = { supported: false };
  return {
    schemas: [`${CORE}:ServiceProviderConfig`],
    patch: { supported: true },
    bulk: { ...no, maxOperations: 0, maxPayloadSize: 0 },
    filter: { supported: true, maxResults: MAX_RESULTS },
    changePassword: no,
    sort: no,
    etag: no,
    authenticationSchemes: [
      {
        type: 'oauthbearertoken',
        name: 'Bearer token',
        description: 'A token in the Authorization header.',
        primary: true,
      },
    ],
    meta: { resourceType: 'ServiceProviderConfig', location: `${base}/ServiceProviderConfig` },
  };
}

export function describeResourceType(
  { endpoint, schema, extensions }: ResourceType,
  base: string,
): Document {
  return {
    schemas: [`${CORE}:ResourceType`],
    id: schema.name,
    name: schema.name,
    description: schema.description,
    endpoint,
    schema: schema.id,
    schemaExtensions: extensions.map(({ id }) => ({ schema: id, required: false })),
    meta: { resourceType: 'ResourceType', location: `${base}/ResourceTypes/${schema.name}` },
  };
}

export function describeSchema(schema: Schema, base: string): Document {
  return {
    schemas: [`${CORE}:Schema`],
    ...schema,
    attributes: schema.attributes.map(withDefaults),
    meta: { resourceType: 'Schema', location: `${base}/Schemas/${schema.id}` },
  };
}

function withDefaults(attribute: Attribute): Document {
  return {
    type: attribute.subAttributes ? 'complex' : 'string',
    multiValued: false,
    required: false,
    caseExact: false,
    mutability: 'readWrite',
    returned: 'default',
    uniqueness: 'none',
    ...attribute,
    subAttributes: attribute.subAttributes?.map(withDefaults),
  };
}
