import { All, Get, HttpStatus, Req } from '@nestjs/common';
import { Refusal } from '@rolebook/directory';
import {
  describeProvider,
  describeResourceType,
  describeSchema,
  type Document,
  listResponse,
} from '@rolebook/scim';
import { BaseUrl, HttpRefusal, type Request } from '@rolebook/web';
import { GROUPS, SCIM_PATH, USERS } from './resource-types.js';
import { Provisions, ScimController } from './scim.decorators.js';

const TYPES = [USERS, GROUPS];
const SCHEMAS = TYPES.flatMap(({ schema, extensions }) => [schema, ...extensions]);

@ScimController()
export class ScimDiscoveryController {
  constructor(private readonly baseUrl: BaseUrl) {}

  @Get('ServiceProviderConfig')
  @Provisions()
  provider(@Req() request: Request): Document {
    return describeProvider(this.baseUrl.of(request) + SCIM_PATH);
  }

  @Get(['ResourceTypes', 'ResourceTypes/:name'])
  @Provisions()
  resourceTypes(@Req() request: Request): Document {
    const base = this.baseUrl.of(request) + SCIM_PATH;
    return allOrNamed(
      TYPES.map((type) => describeResourceType(type, base)),
      request,
    );
  }

  @Get(['Schemas', 'Schemas/:name'])
  @Provisions()
  schemas(@Req() request: Request): Document {
    const base = this.baseUrl.of(request) + SCIM_PATH;
    return allOrNamed(
      SCHEMAS.map((schema) => describeSchema(schema, base)),
      request,
    );
  }

  @All(['', '*'])
  @Provisions()
  unsupported(@Req() { params, method }: Request): never {
    const [name = ''] = (params['*'] ?? '').split('/');
    if (['Bulk', 'Me', '.search'].includes(name))
      throw new HttpRefusal(HttpStatus.NOT_IMPLEMENTED, { code: 'scim-not-implemented', name });
    if (
      method !== 'GET' &&
      ['Users', 'Groups', 'Schemas', 'ResourceTypes', 'ServiceProviderConfig'].includes(name)
    )
      throw new HttpRefusal(HttpStatus.METHOD_NOT_ALLOWED, {
        code: 'scim-method-not-allowed',
        method,
      });
    throw Refusal.notFound('endpoint');
  }
}

function allOrNamed(documents: Document[], { params: { name } }: Request): Document {
  if (name === undefined) return listResponse(documents);
  const named = documents.find(({ id }) => id === name);
  if (!named) throw Refusal.notFound('description');
  return named;
}
