import { Delete, Get } from '@nestjs/common';
import type { PageRequest } from '@rolebook/database';
import type { UserDetails } from '@rolebook/directory';
import type { Collection, Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import { IdentitiesService, identityQuery } from '@rolebook/providers';
import {
  Caller,
  FormOn,
  Id,
  QueryInput,
  ResourceController,
  Returns,
  ReturnsNothing,
  ReturnsPage,
  SelfOr,
  type SentParameters,
  SentQuery,
  ShownAs,
} from '@rolebook/web';
import { toUserPage, UserPage } from '../../../users/pages/user.page.js';
import { IdentitiesPage } from './identities.page.js';
import { IdentityAssembler, IdentityDto } from './identity.assembler.js';

@ResourceController('users/:id/identities', 'Identities')
export class IdentitiesController {
  constructor(
    private readonly identities: IdentitiesService,
    private readonly assembler: IdentityAssembler,
  ) {}

  @Get()
  @SelfOr('users:write')
  @ReturnsPage("List a user's links to providers", IdentityDto, 'identities')
  @ShownAs(IdentitiesPage)
  async list(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @QueryInput(identityQuery) query: PageRequest,
    @SentQuery() sent: SentParameters,
  ): Promise<Collection<IdentityDto>> {
    const { owner, page } = await this.identities.list(actor, id, query);
    return this.assembler.toCollection(owner, page, sent, actor);
  }

  @Get(':identityId')
  @SelfOr('users:write')
  @Returns('Read a link to a provider', IdentityDto)
  @ShownAs(IdentitiesPage)
  async get(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Id('identityId') identityId: number,
  ): Promise<Resource<IdentityDto>> {
    return this.assembler.toResource(await this.identities.get(actor, id, identityId), actor);
  }

  @Delete(':identityId')
  @SelfOr('users:write')
  @ReturnsNothing('Remove a link to a provider')
  @FormOn(UserPage, { notice: translatable('The account was unlinked.'), next: toUserPage })
  remove(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Id('identityId') identityId: number,
  ): Promise<void> {
    return this.identities.remove(actor, id, identityId);
  }
}
