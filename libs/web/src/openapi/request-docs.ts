import { applyDecorators } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiQuery, type SchemaObject } from '@nestjs/swagger';
import { MEDIA_TYPES } from '@rolebook/hypermedia';
import { z } from 'zod';
import { FORM_TYPE } from '../http/body.js';
import { typeReadOnlyFields } from './read-only-fields.js';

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
