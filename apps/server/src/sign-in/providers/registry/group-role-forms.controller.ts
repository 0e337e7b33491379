import { Delete, Post } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { UserDetails } from '@rolebook/directory';
import { type GroupRole, groupRole, ProvidersService } from '@rolebook/providers';
import {
  AdminOnly,
  Caller,
  FormOn,
  Id,
  idOf,
  Input,
  QueryInput,
  ResourceController,
  type Visit,
} from '@rolebook/web';
import { ProviderPage } from './pages/provider.page.js';

const next = (visit: Visit): string => `/providers/${idOf(visit)}`;

/** Takes the page's forms for one row. The API has the provider's field `groupRoles` instead. */
@ResourceController('providers/:id/group-roles', 'Sign-in providers')
@ApiExcludeController()
export class GroupRoleFormsController {
  constructor(private readonly providers: ProvidersService) {}

  @Post()
  @AdminOnly()
  @FormOn(ProviderPage, {
    notice: "The role follows the group from each person's next sign-in.",
    next,
  })
  add(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Input(groupRole) row: GroupRole,
  ): Promise<void> {
    return this.providers.addGroupRole(actor, id, row);
  }

  @Delete()
  @AdminOnly()
  @FormOn(ProviderPage, {
    notice: 'The role no longer follows the group. Those who hold it keep it.',
    next,
  })
  remove(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @QueryInput(groupRole) row: GroupRole,
  ): Promise<void> {
    return this.providers.removeGroupRole(actor, id, row);
  }
}
