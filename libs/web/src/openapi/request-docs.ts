import { applyDecorators } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiQuery, type SchemaObject } from '@nestjs/swagger';
import { MEDIA_TYPES } from '@rolebook/hypermedia';
import { z } from 'zod';
import { FORM_TYPE } from '../http/body.js';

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
  callbackUri: { type: 'string' },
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
function typeReadOnlyFields({ properties = {} }: SchemaObject): void {
  for (const [name, field] of Object.entries(properties)) {
    if ('$ref' in field || !field.readOnly) continue;
    if (field.not) delete properties[name];
    else properties[name] = { ...TYPES[name], ...field };
  }
}

export function ApiInput(schema: z.ZodType, { required = true } = {}): MethodDecorator {
  return applyDecorators(
    ApiConsumes(MEDIA_TYPES.json, FORM_TYPE),
    ApiBody({ schema: documented(schema), required }),
  );
}

/** Summarises a route that takes a file, as the body itself or in a multipart form. */
export function TakesFile(summary: string): MethodDecorator {
  const file: SchemaObject = { type: 'string', format: 'binary' };
  const form: SchemaObject = { type: 'object', required: ['file'], properties: { file } };
  // `@ApiBody` would give both media types the same schema. The form is first, since some generators
  // send a form if one is offered, but take the first schema for it.
  const content = {
    'multipart/form-data': { schema: form },
    'application/octet-stream': { schema: file },
  };
  const description = 'The file, or a form with the file.';
  return ApiOperation({ summary, requestBody: { description, required: true, content } });
}

export function ApiQueryFields(query: z.ZodObject): MethodDecorator {
  const fields = Object.entries<z.ZodType>(query.shape).map(([name, field]) => {
    const { description, ...schema } = documented(field);
    return ApiQuery({ name, description, schema, required: false });
  });
  return applyDecorators(...fields);
}

function documented(schema: z.ZodType): SchemaObject {
  // Zod writes OpenAPI 3.0 here, but types its result as JSON Schema whatever the target.
  return z.toJSONSchema(schema, {
    io: 'input',
    target: 'openapi-3.0',
    override: ({ jsonSchema }) => typeReadOnlyFields(jsonSchema as SchemaObject),
  }) as SchemaObject;
}
