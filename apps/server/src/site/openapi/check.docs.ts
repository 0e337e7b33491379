import type { OpenAPIObject, ParameterObject } from '@nestjs/swagger';
import { PROBLEM_RESPONSE } from '@rolebook/web';

const names = (name: string): ParameterObject => ({
  name,
  in: 'query',
  required: false,
  schema: { type: 'array', items: { type: 'string' } },
});

const operation = {
  operationId: 'CheckController_check',
  tags: ['Access'],
  summary: 'Ask whether the caller holds every given role and permission',
  parameters: [
    names('permission'),
    names('role'),
    {
      name: 'app',
      in: 'query',
      description: 'An application that the caller must be allowed to enter.',
      schema: { type: 'string' },
    },
    {
      name: 'redirect',
      in: 'query',
      description: 'With app: a 303 in place of a refusal that has a Location.',
      schema: { type: 'boolean' },
    },
  ] satisfies ParameterObject[],
  security: [{ bearer: [] }, { basic: [] }] as Record<string, string[]>[],
  responses: {
    200: { description: 'They do. The Remote-* headers say who they are.' },
    default: PROBLEM_RESPONSE,
  },
  'x-access': 'anyone signed in',
};

export const CHECK_DOCS: OpenAPIObject['paths'][string] = { get: operation };
