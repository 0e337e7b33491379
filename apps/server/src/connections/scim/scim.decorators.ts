import {
  applyDecorators,
  Controller,
  createParamDecorator,
  type ExecutionContext,
  UseFilters,
  UseInterceptors,
} from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { policy } from '@rolebook/directory';
import { MEDIA_TYPE } from '@rolebook/scim';
import { Access, type BodyRules, readJson, type Request } from '@rolebook/web';
import { SCIM_PATH } from './resource-types.js';
import { ScimErrors, ScimResponses } from './scim.responses.js';

const BODY: BodyRules = {
  types: [MEDIA_TYPE, 'application/json'],
  bytes: 8 * 1024 * 1024,
  milliseconds: 30_000,
  tooLarge: { code: 'body-too-large', mebibytes: 8 },
  values: 500_000,
};

/** Answers in SCIM's media type, errors too. SCIM describes itself, so OpenAPI does not. */
export function ScimController(path = ''): ClassDecorator {
  return applyDecorators(
    Controller(SCIM_PATH + path),
    ApiExcludeController(),
    UseFilters(ScimErrors),
    UseInterceptors(ScimResponses),
  );
}

export function Provisions(): MethodDecorator {
  return Access(policy.provision);
}

export const ScimBody = createParamDecorator((_data: unknown, context: ExecutionContext) =>
  readJson(context.getArgByIndex<Request>(0), BODY),
);
