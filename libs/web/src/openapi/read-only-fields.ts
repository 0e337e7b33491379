import type { SchemaObject } from '@nestjs/swagger';

const TIME: SchemaObject = { type: 'string', format: 'date-time' };
const OBJECT: SchemaObject = { type: 'object' };

/** What a GET returns in the fields that a write ignores. */
const TYPES: Record<string, SchemaObject> = {
  id: { type: 'integer' },
  createdAt: TIME,
  updatedAt: TIME,
  lastSeenAt: { ...TIME, nullable: true },
  hasSecondFactor: { type: 'boolean' },
  hasUnconfirmedEmail: { type: 'boolean' },
  requiresSecondFactor: { type: 'boolean' },
  provisioned: { type: 'boolean' },
  externalId: { type: 'string', nullable: true },
  approvers: { ...OBJECT, nullable: true },
  maxHours: { type: 'integer' },
  secret: { type: 'string' },
  builtIn: { type: 'boolean' },
  permissions: { type: 'array', items: { type: 'string' } },
  includes: { type: 'array', items: OBJECT },
  links: { type: 'array', items: OBJECT },
  _links: OBJECT,
  _templates: OBJECT,
};

/**
 * Generators need a type for every field, and validation gives none to those that it ignores.
 * A field that it always refuses is left out, which forbids it just as well.
 */
export function typeReadOnlyFields({ properties = {} }: SchemaObject): void {
  for (const [name, field] of Object.entries(properties)) {
    if ('$ref' in field || !field.readOnly) continue;
    if (field.not) delete properties[name];
    else properties[name] = { ...TYPES[name], ...field };
  }
}
