import { applyDecorators, Controller, UseInterceptors } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { RepresentationInterceptor } from './representation.interceptor.js';

/** A controller whose methods return resources, to be rendered in any of the four formats. */
export function ResourceController(path: string, tag: string): ClassDecorator {
  return applyDecorators(
    Controller(path),
    ApiTags(tag),
    UseInterceptors(RepresentationInterceptor),
  );
}
