// Parameter decorators. Those that take a schema also put it into the OpenAPI document.
import { createParamDecorator, type ExecutionContext, HttpStatus } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiHeaders, ApiParam } from '@nestjs/swagger';
import { type ExpectedVersions, parse } from '@rolebook/directory';
import { negotiate, versionsIn } from '@rolebook/hypermedia';
import type { z } from 'zod';
import { FORM_TYPE, readInput } from '../http/body.js';
import { HttpRefusal } from '../http/http-refusal.js';
import { filledQuery, parseQuery, PREVIEW, refuseUnknownParameters } from '../http/query.js';
import type { Request } from '../http/request.js';
import { ApiInput, ApiQueryFields } from '../openapi/request-docs.js';
import { refuseCommonPassword } from './common-password.js';

/** Marks a route that checks its own query. Any other takes no parameter. */
export const TakesQuery = Reflector.createDecorator<true>();

/** Marks a route that checks `If-Match` and `If-None-Match` itself. */
export const TakesVersions = Reflector.createDecorator<true>();

/** The body, checked against the schema. */
export function Input(schema: z.ZodType): ParameterDecorator {
  return parameter((request) => readInput(request, schema), ApiInput(schema));
}

/** Like `Input`, for a body whose fields are all optional, and which may therefore be left out. */
export function OptionalInput(schema: z.ZodType): ParameterDecorator {
  const read = (request: Request): unknown => {
    const { 'content-length': length = '0', 'transfer-encoding': encoding } = request.headers;
    return length === '0' && !encoding ? parse(schema, {}) : readInput(request, schema);
  };
  return parameter(read, ApiInput(schema, { required: false }));
}

/** A body with a new password. A page's is checked against `form`, and the common passwords. */
export function PasswordInput(
  schema: z.ZodType<{ password?: string | null }>,
  form = schema,
): ParameterDecorator {
  const read = async (request: Request): Promise<unknown> => {
    if (negotiate(request.headers.accept) !== 'html') return readInput(request, schema);
    const input = await readInput(request, form);
    await refuseCommonPassword(input.password);
    return input;
  };
  return parameter(read, ApiInput(schema));
}

/** The query, checked against the schema. */
export function QueryInput(schema: z.ZodObject): ParameterDecorator {
  return parameter(
    (request) => parseQuery(schema, request),
    TakesQuery(true),
    ApiQueryFields(schema),
  );
}

/** The query as it was sent, for links to keep. */
export function SentQuery(): ParameterDecorator {
  return parameter(filledQuery);
}

export function Id(name = 'id'): ParameterDecorator {
  const docs = ApiParam({ name, schema: { type: 'integer', minimum: 1 } });
  return parameter((request) => idOf(request, name), docs);
}

/** The versions that `If-Match` and `If-None-Match` allow. */
export function Preconditions(): ParameterDecorator {
  const docs = ApiHeaders([
    {
      name: 'If-Match',
      required: false,
      description: 'An ETag. If it is stale, the answer is 412.',
    },
    {
      name: 'If-None-Match',
      required: false,
      description: 'An ETag, or *. If it matches, the answer is 412.',
    },
  ]);
  const read = ({ headers }: Request): ExpectedVersions => ({
    oneOf: versionsIn(headers['if-match']),
    noneOf: versionsIn(headers['if-none-match']),
  });
  return parameter(read, TakesVersions(true), docs);
}

/** Whether the body is a form that a page made `withPreview`. The API has no such parameter. */
export function WantsPreview(): ParameterDecorator {
  const read = (request: Request): boolean => {
    const { accept, 'content-type': type } = request.headers;
    const isFromPage = negotiate(accept) === 'html' && type?.startsWith(FORM_TYPE);
    refuseUnknownParameters(request, isFromPage ? [PREVIEW] : []);
    return PREVIEW in request.query;
  };
  return parameter(read, TakesQuery(true));
}

/** The signed-in user. */
export function Caller(): ParameterDecorator {
  return parameter((request) => request.user);
}

export function idOf({ params }: Pick<Request, 'params'>, name = 'id'): number {
  const text = params[name] ?? '';
  if (!/^[1-9]\d{0,14}$/.test(text))
    throw new HttpRefusal(HttpStatus.NOT_FOUND, { code: 'no-such-address' });
  return Number(text);
}

function parameter(
  read: (request: Request) => unknown,
  ...onMethod: MethodDecorator[]
): ParameterDecorator {
  const enhancers = onMethod.map(
    (decorate): ParameterDecorator =>
      (target, key = '') =>
        decorate(target, key, Object.getOwnPropertyDescriptor(target, key) ?? {}),
  );
  const factory = (_data: unknown, context: ExecutionContext): unknown =>
    read(context.getArgByIndex<Request>(0));
  return createParamDecorator(factory, enhancers)();
}
