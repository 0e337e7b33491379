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
  parameters: [names('permission'), names('role')],
  security: [{ bearer: [] }, { basic: [] }] as Record<string, string[]>[],
  responses: {
    200: { description: 'They do. The Remote-* headers say who they are.' },
    default: PROBLEM_RESPONSE,
  },
  'x-access': 'anyone signed in',
};

export const CHECK_DOCS: OpenAPIObject['paths'][string] = { get: operation };
