import { Delete, Get, HttpStatus, Post, Res } from '@nestjs/common';
import type { PageRequest } from '@rolebook/database';
import {
  AccessReview,
  type AuthoritiesQuery,
  authoritiesQuery,
  grantQuery,
  GrantsService,
  type NewGrant,
  newGrant,
  type UserDetails,
} from '@rolebook/directory';
import type { Collection, Resource } from '@rolebook/hypermedia';
import {
  Caller,
  FormOn,
  Id,
  Input,
  QueryInput,
  Requires,
  ResourceController,
  Returns,
  ReturnsNothing,
  ReturnsPage,
  SelfOr,
  type SentParameters,
  SentQuery,
  ShownAs,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { toUserPage, UserPage } from '../pages/user.page.js';
import { GrantDto } from '../role-refs/role-ref.dto.js';
import { AuthoritiesDto } from './authorities.dto.js';
import { AuthoritiesPage } from './authorities.page.js';
import { GrantAssembler } from './grant.assembler.js';
import { GrantsPage } from './grants.page.js';

@ResourceController('users/:id', 'Grants')
export class GrantsController {
  constructor(
    private readonly review: AccessReview,
    private readonly grants: GrantsService,
    private readonly assembler: GrantAssembler,
  ) {}

  @Get('roles')
  @SelfOr('users:read')
  @ReturnsPage('List the roles granted to a user', GrantDto, 'roles')
  @ShownAs(GrantsPage)
  async list(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @QueryInput(grantQuery) query: PageRequest,
    @SentQuery() sent: SentParameters,
  ): Promise<Collection<GrantDto>> {
    const { user, page } = await this.grants.list(actor, id, query);
    return this.assembler.toCollection(user, page, sent, actor);
  }

  @Post('roles')
  @Requires('users:write')
  @Returns('Grant a role, or change when its grant ends', GrantDto, [201, 200])
  @FormOn(UserPage, { notice: 'The role was granted.', next: toUserPage })
  async grant(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Input(newGrant) input: NewGrant,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Resource<GrantDto>> {
    const granted = await this.grants.grant(actor, id, input);
    if (!granted.isNew) reply.status(HttpStatus.OK);
    return this.assembler.toResource(granted, actor);
  }

  @Get('roles/:roleId')
  @SelfOr('users:read')
  @Returns('Read a grant', GrantDto)
  @ShownAs(GrantsPage)
  async get(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Id('roleId') roleId: number,
  ): Promise<Resource<GrantDto>> {
    return this.assembler.toResource(await this.grants.get(actor, id, roleId), actor);
  }

  @Delete('roles/:roleId')
  @Requires('users:write')
  @ReturnsNothing('Revoke a role')
  @FormOn(UserPage, { notice: 'The role was revoked.', next: toUserPage })
  revoke(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Id('roleId') roleId: number,
  ): Promise<void> {
    return this.grants.revoke(actor, id, roleId);
  }

  @Get('authorities')
  @SelfOr('users:read')
  @Returns('Read all that a user holds in effect, and why, now or in the past', AuthoritiesDto)
  @ShownAs(AuthoritiesPage)
  async authorities(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @QueryInput(authoritiesQuery) query: AuthoritiesQuery,
  ): Promise<Resource<AuthoritiesDto>> {
    const { authorities } = await this.review.standingOf(actor, id, query.at);
    return this.assembler.toAuthorities(id, authorities, query);
  }
}
