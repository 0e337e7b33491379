import { applyDecorators } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiQuery, type SchemaObject } from '@nestjs/swagger';
import { MEDIA_TYPES } from '@rolebook/hypermedia';
import { z } from 'zod';
import { FORM_TYPE } from '../http/body.js';

export function ApiInput(schema: z.ZodType): MethodDecorator {
  return applyDecorators(
    ApiConsumes(MEDIA_TYPES.json, FORM_TYPE),
    ApiBody({ schema: documented(schema) }),
  );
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
  return z.toJSONSchema(schema, { io: 'input', target: 'openapi-3.0' }) as SchemaObject;
}
