import { Delete, Get, HttpCode, HttpStatus, Patch, Post, Put, Req, Res } from '@nestjs/common';
import { ProvisionedUsers, type User, type UserDetails } from '@rolebook/directory';
import {
  type Document,
  documentIn,
  listResponse,
  patched,
  Projection,
  readPatch,
  readResource,
} from '@rolebook/scim';
import { BaseUrl, Caller, Id, type Request } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { USER_FILTERS } from './filter-columns.js';
import { readSearch } from './read-search.js';
import { SCIM_PATH, USERS } from './resource-types.js';
import { Provisions, ScimBody, ScimController } from './scim.decorators.js';
import { fieldsIn, toUserDocument } from './user-documents.js';

@ScimController(USERS.endpoint)
export class ScimUsersController {
  constructor(
    private readonly users: ProvisionedUsers,
    private readonly baseUrl: BaseUrl,
  ) {}

  @Get()
  @Provisions()
  list(@Caller() actor: UserDetails, @Req() request: Request): Promise<Document> {
    return this.search(actor, request.query, request);
  }

  @Post('.search')
  @Provisions()
  @HttpCode(HttpStatus.OK)
  async search(
    @Caller() actor: UserDetails,
    @ScimBody() parameters: unknown,
    @Req() request: Request,
  ): Promise<Document> {
    const present = this.presenter(request, documentIn(parameters));
    const { conditions, slice, startIndex } = readSearch(documentIn(parameters), USER_FILTERS);
    const { items, total } = await this.users.find(actor, conditions, slice);
    return listResponse(items.map(present), total, startIndex);
  }

  @Post()
  @Provisions()
  async create(
    @Caller() actor: UserDetails,
    @ScimBody() body: unknown,
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Document> {
    const present = this.presenter(request);
    const user = await this.users.create(actor, fieldsIn(patched({}, readResource(USERS, body))));
    reply.header('location', `${this.baseUrl.of(request)}${SCIM_PATH}/Users/${user.id}`);
    return present(user);
  }

  @Get(':id')
  @Provisions()
  get(@Caller() actor: UserDetails, @Id() id: number, @Req() request: Request): Promise<Document> {
    const present = this.presenter(request);
    return this.users.get(actor, id).then(present);
  }

  /** Clears what it leaves out, but for `active` and `externalId`. */
  @Put(':id')
  @Provisions()
  replace(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @ScimBody() body: unknown,
    @Req() request: Request,
  ): Promise<Document> {
    const present = this.presenter(request);
    const operations = readResource(USERS, body);
    return this.users
      .update(actor, id, ({ externalId }) => fieldsIn(patched({ externalId }, operations)))
      .then(present);
  }

  @Patch(':id')
  @Provisions()
  patch(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @ScimBody() body: unknown,
    @Req() request: Request,
  ): Promise<Document> {
    const present = this.presenter(request);
    const operations = readPatch(USERS, body);
    return this.users
      .update(actor, id, (user) => fieldsIn(patched(toUserDocument(user, ''), operations)))
      .then(present);
  }

  @Delete(':id')
  @Provisions()
  @HttpCode(HttpStatus.NO_CONTENT)
  remove(@Caller() actor: UserDetails, @Id() id: number): Promise<void> {
    return this.users.remove(actor, id);
  }

  /** Made before any write, since it can refuse the request. */
  private presenter(
    request: Request,
    parameters: Document = request.query,
  ): (user: User) => Document {
    const base = this.baseUrl.of(request) + SCIM_PATH;
    const projection = new Projection(USERS, parameters);
    return (user) => projection.apply(toUserDocument(user, base));
  }
}
