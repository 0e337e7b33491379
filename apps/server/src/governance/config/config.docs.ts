import { applyDecorators } from '@nestjs/common';
import { ApiOperation, ApiResponse, type SchemaObject } from '@nestjs/swagger';

export const YAML_TYPE = 'application/yaml';

const text: SchemaObject = { type: 'string' };
const count: SchemaObject = { type: 'integer', minimum: 0 };
const oneOf = (...values: string[]): SchemaObject => ({ type: 'string', enum: values });
const listOf = (items: SchemaObject): SchemaObject => ({ type: 'array', items });
const object = (properties: Record<string, SchemaObject>): SchemaObject => ({
  type: 'object',
  required: Object.keys(properties),
  properties,
});

const items = listOf({ ...object({ name: text }), additionalProperties: true });

const DOCUMENT: SchemaObject = {
  type: 'object',
  description: 'The fields of each item are in /config/schema.json.',
  properties: { roles: items, applications: items, providers: items },
};

const PLAN = object({
  changes: listOf(
    object({
      action: oneOf('create', 'update', 'delete'),
      type: oneOf('role', 'application', 'provider'),
      name: text,
      changes: { type: 'object', additionalProperties: true },
    }),
  ),
  access: listOf(
    object({
      type: oneOf('role', 'permission', 'application'),
      name: text,
      gained: count,
      lost: count,
      examples: listOf(text),
    }),
  ),
});

function inBothFormats(schema: SchemaObject): Record<string, { schema: SchemaObject }> {
  return { 'application/json': { schema }, [YAML_TYPE]: { schema } };
}

export function ReturnsDocument(summary: string): MethodDecorator {
  return applyDecorators(
    ApiOperation({ summary }),
    ApiResponse({ status: 200, description: 'The document.', content: inBothFormats(DOCUMENT) }),
  );
}

export function TakesDocument(summary: string): MethodDecorator {
  return applyDecorators(
    ApiOperation({ summary, requestBody: { required: true, content: inBothFormats(DOCUMENT) } }),
    ApiResponse({
      status: 200,
      description: 'The changes, and who gains and loses access by them.',
      content: inBothFormats(PLAN),
    }),
  );
}
