import { applyDecorators, HttpCode, type Type } from '@nestjs/common';
import {
  ApiExtraModels,
  ApiOperation,
  ApiResponse,
  getSchemaPath,
  type ReferenceObject,
  type SchemaObject,
} from '@nestjs/swagger';
import { MEDIA_TYPES } from '@rolebook/hypermedia';
import { titleOf } from '../http/problem.js';
import { ref } from './shared-schemas.js';

type Schema = SchemaObject | ReferenceObject;

/** Summarises a route that answers with one resource. The first status is the usual one. */
export function Returns(
  summary: string,
  dto: Type,
  statuses: [number, ...number[]] = [200],
): MethodDecorator {
  return documented(summary, dto, statuses, formsOf(dto));
}

export function ReturnsPage(summary: string, dto: Type, rel: string): MethodDecorator {
  const item = formsOf(dto);
  const halPage = (items: Schema, ...parts: Schema[]): Schema => {
    const embedded: Schema = {
      type: 'object',
      required: [rel],
      properties: { [rel]: { type: 'array', items } },
    };
    const properties = { _embedded: embedded, page: ref('Page') };
    return { allOf: [{ type: 'object', required: ['_embedded'], properties }, ...parts] };
  };
  return documented(summary, dto, [200], {
    json: { type: 'array', items: item.json },
    hal: halPage(item.hal, ref('HalLinks')),
    halForms: halPage(item.halForms, ref('HalLinks'), ref('Templates')),
  });
}

export function ReturnsNothing(summary: string): MethodDecorator {
  return applyDecorators(
    ApiOperation({ summary }),
    HttpCode(204),
    ApiResponse({ status: 204, description: titleOf(204) }),
  );
}

type Forms = Record<'json' | 'hal' | 'halForms', Schema>;

function formsOf(dto: Type): Forms {
  const data = { $ref: getSchemaPath(dto) };
  return {
    json: { allOf: [data, ref('Links')] },
    hal: { allOf: [data, ref('HalLinks')] },
    halForms: { allOf: [data, ref('HalLinks'), ref('Templates')] },
  };
}

function documented(
  summary: string,
  dto: Type,
  statuses: [number, ...number[]],
  forms: Forms,
): MethodDecorator {
  const content = {
    [MEDIA_TYPES.json]: { schema: forms.json },
    [MEDIA_TYPES.hal]: { schema: forms.hal },
    [MEDIA_TYPES.halForms]: { schema: forms.halForms },
  };
  return applyDecorators(
    ApiOperation({ summary }),
    ApiExtraModels(dto),
    HttpCode(statuses[0]),
    ...statuses.map((status) => ApiResponse({ status, description: titleOf(status), content })),
  );
}
