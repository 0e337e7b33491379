import { Delete, Get, HttpCode, HttpStatus, Patch, Post, Put, Req, Res } from '@nestjs/common';
import { ProvisionedRoles, type Role, type UserDetails } from '@rolebook/directory';
import {
  type Document,
  documentIn,
  itemsIn,
  listResponse,
  Projection,
  readPatch,
  readResource,
} from '@rolebook/scim';
import { BaseUrl, Caller, Id, type Request } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { GROUP_FILTERS } from './filter-columns.js';
import { groupChanges, toGroupDocument } from './group-documents.js';
import { readSearch } from './read-search.js';
import { GROUPS, SCIM_PATH } from './resource-types.js';
import { Provisions, ScimBody, ScimController } from './scim.decorators.js';

/** A page ends with the group that brings it to this many members. */
const MEMBERS_ON_PAGE = 100_000;

@ScimController(GROUPS.endpoint)
export class ScimGroupsController {
  constructor(
    private readonly groups: ProvisionedRoles,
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
    const present = this.presenter(actor, request, documentIn(parameters));
    const { conditions, slice, startIndex } = readSearch(documentIn(parameters), GROUP_FILTERS);
    const { items, total } = await this.groups.find(actor, conditions, slice);
    const documents: Document[] = [];
    let members = 0;
    for (const group of items) {
      const document = await present(group);
      documents.push(document);
      if ((members += itemsIn(document.members).length) >= MEMBERS_ON_PAGE) break;
    }
    return listResponse(documents, total, startIndex);
  }

  @Post()
  @Provisions()
  async create(
    @Caller() actor: UserDetails,
    @ScimBody() body: unknown,
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Document> {
    const present = this.presenter(actor, request);
    const group = await this.groups.create(
      actor,
      groupChanges(undefined, readResource(GROUPS, body)),
    );
    reply.header('location', `${this.baseUrl.of(request)}${SCIM_PATH}/Groups/${group.id}`);
    return present(group);
  }

  @Get(':id')
  @Provisions()
  get(@Caller() actor: UserDetails, @Id() id: number, @Req() request: Request): Promise<Document> {
    const present = this.presenter(actor, request);
    return this.groups.get(actor, id).then(present);
  }

  /** Leaves alone what it leaves out, so that a rename keeps the members. */
  @Put(':id')
  @Provisions()
  replace(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @ScimBody() body: unknown,
    @Req() request: Request,
  ): Promise<Document> {
    const present = this.presenter(actor, request);
    const operations = readResource(GROUPS, body);
    return this.groups.update(actor, id, (group) => groupChanges(group, operations)).then(present);
  }

  /** Answers with no body unless attributes are named, so that its cost does not grow with the group. */
  @Patch(':id')
  @Provisions()
  async patch(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @ScimBody() body: unknown,
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Document | undefined> {
    const present =
      new Projection(GROUPS, request.query).isAskedFor && this.presenter(actor, request);
    const operations = readPatch(GROUPS, body);
    const group = await this.groups.update(actor, id, (before) => groupChanges(before, operations));
    if (present) return present(group);
    reply.status(HttpStatus.NO_CONTENT);
    return undefined;
  }

  @Delete(':id')
  @Provisions()
  @HttpCode(HttpStatus.NO_CONTENT)
  remove(@Caller() actor: UserDetails, @Id() id: number): Promise<void> {
    return this.groups.remove(actor, id);
  }

  /** Made before any write, since it can refuse the request. */
  private presenter(
    actor: UserDetails,
    request: Request,
    parameters: Document = request.query,
  ): (group: Role) => Promise<Document> {
    const base = this.baseUrl.of(request) + SCIM_PATH;
    const projection = new Projection(GROUPS, parameters);
    return async (group) => {
      const members = projection.shows('members')
        ? await this.groups.membersOf(actor, group)
        : undefined;
      return projection.apply(toGroupDocument(group, base, members));
    };
  }
}
