import { Delete, Get, Patch, Post, Put } from '@nestjs/common';
import { AccessPreview } from '@rolebook/config';
import {
  type ExpectedVersions,
  type NewRole,
  newRole,
  type RemovalQuery,
  removalQuery,
  RoleCreation,
  type RolePatch,
  rolePatch,
  type RoleQuery,
  roleQuery,
  RoleRemoval,
  roleReplacement,
  RolesService,
  type UserDetails,
} from '@rolebook/directory';
import type { Collection, Resource } from '@rolebook/hypermedia';
import {
  AdminOnly,
  Caller,
  FormOn,
  Id,
  Input,
  Preconditions,
  QueryInput,
  Requires,
  ResourceController,
  Returns,
  ReturnsNothing,
  ReturnsPage,
  type SentParameters,
  SentQuery,
  ShownAs,
  WantsPreview,
} from '@rolebook/web';
import { confirmAccess } from '../governance/access-review/confirm-access.js';
import { AddRolePage } from './pages/add-role.page.js';
import { DeleteRolePage } from './pages/delete-role.page.js';
import { RolePage } from './pages/role.page.js';
import { RolesPage } from './pages/roles.page.js';
import { RoleAssembler } from './role.assembler.js';
import { RoleDto } from './role.dto.js';

@ResourceController('roles', 'Roles')
export class RolesController {
  constructor(
    private readonly roles: RolesService,
    private readonly creation: RoleCreation,
    private readonly removal: RoleRemoval,
    private readonly preview: AccessPreview,
    private readonly assembler: RoleAssembler,
  ) {}

  @Get()
  @Requires('roles:read')
  @ReturnsPage('List and search roles', RoleDto, 'roles')
  @ShownAs(RolesPage)
  async list(
    @Caller() actor: UserDetails,
    @QueryInput(roleQuery) query: RoleQuery,
    @SentQuery() sent: SentParameters,
  ): Promise<Collection<RoleDto>> {
    return this.assembler.toCollection(await this.roles.list(actor, query), sent, actor);
  }

  @Post()
  @AdminOnly()
  @Returns('Create a role, with its users if any', RoleDto, [201])
  @FormOn(AddRolePage, { notice: 'The role was added.' })
  async create(
    @Caller() actor: UserDetails,
    @Input(newRole) input: NewRole,
  ): Promise<Resource<RoleDto>> {
    return this.assembler.toResource(await this.creation.create(actor, input), actor);
  }

  @Get(':id')
  @Requires('roles:read')
  @Returns('Read a role', RoleDto)
  @ShownAs(RolePage)
  async get(@Caller() actor: UserDetails, @Id() id: number): Promise<Resource<RoleDto>> {
    return this.assembler.toResource(await this.roles.get(actor, id), actor);
  }

  @Put(':id')
  @AdminOnly()
  @Returns('Replace a role', RoleDto)
  @FormOn(RolePage, { notice: 'The role was saved.' })
  async replace(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Input(roleReplacement) input: RolePatch,
    @Preconditions() expected: ExpectedVersions,
  ): Promise<Resource<RoleDto>> {
    return this.assembler.toResource(await this.roles.replace(actor, id, input, expected), actor);
  }

  @Patch(':id')
  @AdminOnly()
  @Returns('Change some fields of a role', RoleDto)
  @FormOn(RolePage, { notice: 'The role was saved.' })
  async patch(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Input(rolePatch) patch: RolePatch,
    @Preconditions() expected: ExpectedVersions,
    @WantsPreview() wantsPreview: boolean,
  ): Promise<Resource<RoleDto>> {
    if (wantsPreview) confirmAccess(await this.preview.ofRole(actor, id, patch, expected));
    return this.assembler.toResource(await this.roles.patch(actor, id, patch, expected), actor);
  }

  @Delete(':id')
  @AdminOnly()
  @ReturnsNothing('Delete a role')
  @FormOn(DeleteRolePage, { notice: 'The role was deleted.', next: () => '/roles' })
  remove(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @QueryInput(removalQuery) query: RemovalQuery,
    @Preconditions() expected: ExpectedVersions,
  ): Promise<void> {
    return this.removal.remove(actor, id, query, expected);
  }
}
