import type { ReferenceObject, SchemaObject } from '@nestjs/swagger';
import { PROBLEM_TYPE } from '../http/problem.js';

type Properties = Record<string, SchemaObject | ReferenceObject>;

const text: SchemaObject = { type: 'string' };
const count: SchemaObject = { type: 'integer', minimum: 0 };

function object(required: Properties, optional: Properties = {}): SchemaObject {
  return {
    type: 'object',
    required: Object.keys(required),
    properties: { ...required, ...optional },
  };
}

function listOf(items: SchemaObject): SchemaObject {
  return { type: 'array', items };
}

function mapOf(additionalProperties: SchemaObject): SchemaObject {
  return { type: 'object', additionalProperties };
}

export const SHARED_SCHEMAS = {
  Links: object({ links: listOf(object({ rel: text, href: text })) }),
  HalLinks: object({ _links: mapOf(object({ href: text }, { templated: { type: 'boolean' } })) }),
  Templates: object({
    _templates: mapOf(
      object({
        title: text,
        method: { type: 'string', enum: ['POST', 'PUT', 'PATCH', 'DELETE'] },
        target: text,
        contentType: text,
        properties: listOf(object({ name: text, prompt: text, type: text })),
      }),
    ),
  }),
  Page: object({ size: count, number: count, totalElements: count, totalPages: count }),
  Problem: object(
    { type: text, title: text, status: count, code: text, detail: text, requestId: text },
    {
      errors: listOf(
        object({ field: text, code: text, message: text }, { row: count, line: count }),
      ),
    },
  ),
};

export function ref(name: keyof typeof SHARED_SCHEMAS): ReferenceObject {
  return { $ref: `#/components/schemas/${name}` };
}

export const PROBLEM_RESPONSE = {
  description: 'Problem details (RFC 9457).',
  content: { [PROBLEM_TYPE]: { schema: ref('Problem') } },
};
