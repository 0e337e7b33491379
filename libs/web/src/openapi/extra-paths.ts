import { Injectable } from '@nestjs/common';
import type { OpenAPIObject } from '@nestjs/swagger';
import { PROBLEM_TYPE } from '../http/problem.js';
import { ref } from './shared-schemas.js';

export const PROBLEM_RESPONSE = {
  description: 'Problem details (RFC 9457).',
  content: { [PROBLEM_TYPE]: { schema: ref('Problem') } },
};

/** For the OpenAPI document: the routes that have no controller to describe them. */
@Injectable()
export class ExtraPaths {
  readonly paths: OpenAPIObject['paths'] = {};

  add(path: string, item: OpenAPIObject['paths'][string]): void {
    this.paths[path] = item;
  }
}
