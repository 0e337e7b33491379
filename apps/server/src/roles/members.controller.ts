import { Delete, Get, HttpStatus, Post, Res } from '@nestjs/common';
import {
  GrantsService,
  type MemberQuery,
  memberQuery,
  type NewMember,
  newMember,
  type UserDetails,
  UsersService,
} from '@rolebook/directory';
import { type Collection, type Resource, withQuery } from '@rolebook/hypermedia';
import {
  Caller,
  filledQuery,
  FormOn,
  Id,
  idOf,
  Input,
  QueryInput,
  Requires,
  ResourceController,
  Returns,
  ReturnsNothing,
  ReturnsPage,
  type SentParameters,
  SentQuery,
  ShownAs,
  TakesQuery,
  type Visit,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { GrantAssembler } from '../users/grants/grant.assembler.js';
import { GrantDto } from '../users/role-refs/role-ref.dto.js';
import { UserAssembler } from '../users/user.assembler.js';
import { UserDto } from '../users/user.dto.js';
import { MembersPage } from './pages/members.page.js';
import { RolePage } from './pages/role.page.js';

const toRolePage = (visit: Visit): string => `/roles/${idOf(visit)}`;

@ResourceController('roles/:id/users', 'Roles')
export class MembersController {
  constructor(
    private readonly users: UsersService,
    private readonly grants: GrantsService,
    private readonly userAssembler: UserAssembler,
    private readonly grantAssembler: GrantAssembler,
  ) {}

  @Get()
  @Requires('users:read')
  @ReturnsPage("List a role's members", UserDto, 'users')
  @ShownAs(MembersPage)
  async members(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @QueryInput(memberQuery) query: MemberQuery,
    @SentQuery() sent: SentParameters,
  ): Promise<Collection<UserDto>> {
    return this.userAssembler.toMembers(
      id,
      await this.users.membersOf(actor, id, query),
      sent,
      actor,
    );
  }

  @Post()
  @Requires('users:write')
  @Returns('Grant the role to a user, or change when their grant ends', GrantDto, [201, 200])
  @FormOn(RolePage, {
    noticeOf: ({ data }: Resource<GrantDto>) =>
      `They now hold the role, ${data.expiresAt ? 'until the end that you gave' : 'with no end'}.`,
    next: toRolePage,
  })
  async add(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Input(newMember) input: NewMember,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Resource<GrantDto>> {
    const granted = await this.grants.addMember(actor, id, input);
    if (!granted.isNew) reply.status(HttpStatus.OK);
    return this.grantAssembler.toResource(granted, actor);
  }

  /** The page of all members sends its query along, to come back to it. */
  @Delete(':userId')
  @TakesQuery(true)
  @Requires('users:write')
  @ReturnsNothing('Revoke the role from a member')
  @FormOn(RolePage, {
    notice: 'The member was removed.',
    next: (visit) =>
      'effective' in visit.query
        ? withQuery(`${toRolePage(visit)}/users`, filledQuery(visit))
        : toRolePage(visit),
  })
  remove(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Id('userId') userId: number,
  ): Promise<void> {
    return this.grants.revoke(actor, userId, id);
  }
}
