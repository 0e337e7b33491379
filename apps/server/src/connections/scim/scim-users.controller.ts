import {
  Delete,
  Get,
  HttpCode,
  HttpStatus,
  Logger,
  Patch,
  Post,
  Put,
  Req,
  Res,
} from '@nestjs/common';
import { ProvisionedUsers, Refusal, type User, type UserDetails } from '@rolebook/directory';
import {
  type Document,
  documentIn,
  listResponse,
  patched,
  Projection,
  readPatch,
  readResource,
  salvageFromPatch,
  salvageFromResource,
  ScimError,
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
  private readonly logger = new Logger(ScimUsersController.name);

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
    const disables = salvageFromResource(USERS, body, 'active') === false;
    return this.updateOrDisable(actor, id, request, disables, () => {
      const operations = readResource(USERS, body);
      return this.users.update(actor, id, ({ externalId }) =>
        fieldsIn(patched({ externalId }, operations)),
      );
    });
  }

  @Patch(':id')
  @Provisions()
  patch(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @ScimBody() body: unknown,
    @Req() request: Request,
  ): Promise<Document> {
    const disables = salvageFromPatch(USERS, body, 'active') === false;
    return this.updateOrDisable(actor, id, request, disables, () => {
      const operations = readPatch(USERS, body);
      return this.users.update(actor, id, (user) =>
        fieldsIn(patched(toUserDocument(user, ''), operations)),
      );
    });
  }

  @Delete(':id')
  @Provisions()
  @HttpCode(HttpStatus.NO_CONTENT)
  remove(@Caller() actor: UserDetails, @Id() id: number): Promise<void> {
    return this.users.remove(actor, id);
  }

  /** Providers often rename a leaver in the request that disables them. A bad name must not keep them in. */
  private async updateOrDisable(
    actor: UserDetails,
    id: number,
    request: Request,
    disables: boolean,
    update: () => Promise<User>,
  ): Promise<Document> {
    try {
      const present = this.presenter(request);
      return present(await update());
    } catch (error) {
      if (!disables) throw error;
      const user = await this.users.disable(actor, id);
      if (!(error instanceof ScimError || error instanceof Refusal)) throw error;
      this.logger.warn(
        `Disabled user ${id}, but left out the rest of the request: ${JSON.stringify(error.message)}`,
      );
      return this.presenter(request)(user);
    }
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
