import { Delete, Get, Ip, Patch, Post, Put } from '@nestjs/common';
import { PasswordLinksService, PasswordService } from '@rolebook/credentials';
import {
  type ExpectedVersions,
  newUser,
  type NewUserForm,
  newUserForm,
  type PasswordChange,
  passwordChange,
  type UserChanges,
  userChanges,
  type UserDetails,
  type UserQuery,
  userQuery,
  UsersService,
} from '@rolebook/directory';
import type { Collection, Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import {
  Caller,
  FormOn,
  Id,
  Input,
  PasswordInput,
  Preconditions,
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
  SignedIn,
} from '@rolebook/web';
import { AddUserPage } from './pages/add-user.page.js';
import { toUserPage, UserPage } from './pages/user.page.js';
import { UsersPage } from './pages/users.page.js';
import { type PasswordLinkDto, SHOWING_LINK, toLinkResource } from './password-link.dto.js';
import { UserAssembler } from './user.assembler.js';
import { UserDto } from './user.dto.js';

@ResourceController('', 'Users')
export class UsersController {
  constructor(
    private readonly users: UsersService,
    private readonly passwords: PasswordService,
    private readonly links: PasswordLinksService,
    private readonly assembler: UserAssembler,
  ) {}

  @Get('me')
  @SignedIn()
  @Returns("Read the caller's own user", UserDto)
  @ShownAs(UserPage)
  me(@Caller() actor: UserDetails): Promise<Resource<UserDto>> {
    return this.get(actor, actor.id);
  }

  @Get('users')
  @Requires('users:read')
  @ReturnsPage('List and search users', UserDto, 'users')
  @ShownAs(UsersPage)
  async list(
    @Caller() actor: UserDetails,
    @QueryInput(userQuery) query: UserQuery,
    @SentQuery() sent: SentParameters,
  ): Promise<Collection<UserDto>> {
    return this.assembler.toCollection(await this.users.list(actor, query), sent, actor);
  }

  @Post('users')
  @Requires('users:write')
  @Returns('Create a user', UserDto, [201])
  @FormOn(AddUserPage, { notice: 'The user was added.', ...SHOWING_LINK })
  async create(
    @Caller() actor: UserDetails,
    @PasswordInput(newUser, newUserForm) { invite, ...input }: NewUserForm,
  ): Promise<Resource<UserDto | PasswordLinkDto>> {
    if (invite) return toLinkResource(await this.links.invite(actor, input));
    return this.assembler.toResource(await this.users.create(actor, input), actor);
  }

  @Get('users/:id')
  @SelfOr('users:read')
  @Returns('Read a user', UserDto)
  @ShownAs(UserPage)
  async get(@Caller() actor: UserDetails, @Id() id: number): Promise<Resource<UserDto>> {
    return this.assembler.toResource(await this.users.get(actor, id), actor);
  }

  @Put('users/:id')
  @SelfOr('users:write')
  @Returns("Replace a user's profile", UserDto)
  @FormOn(UserPage, { notice: translatable('The changes were saved.') })
  async replace(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Input(userChanges) input: UserChanges,
    @Preconditions() expected: ExpectedVersions,
  ): Promise<Resource<UserDto>> {
    return this.assembler.toResource(await this.users.replace(actor, id, input, expected), actor);
  }

  @Patch('users/:id')
  @SelfOr('users:write')
  @Returns('Change some fields of a user', UserDto)
  @FormOn(UserPage, { notice: translatable('The changes were saved.') })
  async patch(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Input(userChanges) changes: UserChanges,
    @Preconditions() expected: ExpectedVersions,
  ): Promise<Resource<UserDto>> {
    return this.assembler.toResource(await this.users.patch(actor, id, changes, expected), actor);
  }

  @Delete('users/:id')
  @Requires('users:write')
  @ReturnsNothing('Delete a user')
  @FormOn(UserPage, { notice: 'The user was deleted.', next: () => '/users' })
  remove(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Preconditions() expected: ExpectedVersions,
  ): Promise<void> {
    return this.users.remove(actor, id, expected);
  }

  @Post('users/:id/password')
  @SelfOr('users:write')
  @ReturnsNothing("Set a user's password")
  @FormOn(UserPage, { notice: translatable('The password was changed.'), next: toUserPage })
  changePassword(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @PasswordInput(passwordChange) input: PasswordChange,
    @Ip() address: string,
  ): Promise<void> {
    return this.passwords.change(actor, id, input, address);
  }
}
