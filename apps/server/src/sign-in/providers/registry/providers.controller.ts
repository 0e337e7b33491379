import { Delete, Get, Patch, Post, Put, Req } from '@nestjs/common';
import type { PageRequest } from '@rolebook/database';
import type { ExpectedVersions, UserDetails } from '@rolebook/directory';
import type { Collection, Resource } from '@rolebook/hypermedia';
import {
  type NewProvider,
  newProvider,
  type ProviderChanges,
  providerChanges,
  providerQuery,
  ProvidersService,
} from '@rolebook/providers';
import {
  AdminOnly,
  BaseUrl,
  Caller,
  FormOn,
  Id,
  Input,
  Preconditions,
  QueryInput,
  type Request,
  ResourceController,
  Returns,
  ReturnsNothing,
  ReturnsPage,
  type SentParameters,
  SentQuery,
  ShownAs,
} from '@rolebook/web';
import { AddProviderPage } from './pages/add-provider.page.js';
import { DeleteProviderPage } from './pages/delete-provider.page.js';
import { ProviderPage } from './pages/provider.page.js';
import { ProvidersPage } from './pages/providers.page.js';
import { ProviderAssembler, ProviderDto } from './provider.assembler.js';

type One = Promise<Resource<ProviderDto>>;

const SAVED = { notice: 'The provider was saved.' };

@ResourceController('providers', 'Sign-in providers')
export class ProvidersController {
  constructor(
    private readonly providers: ProvidersService,
    private readonly assembler: ProviderAssembler,
    private readonly baseUrl: BaseUrl,
  ) {}

  @Get()
  @AdminOnly()
  @ReturnsPage('List the sign-in providers', ProviderDto, 'providers')
  @ShownAs(ProvidersPage)
  async list(
    @Caller() actor: UserDetails,
    @QueryInput(providerQuery) query: PageRequest,
    @SentQuery() sent: SentParameters,
    @Req() request: Request,
  ): Promise<Collection<ProviderDto>> {
    const viewer = { actor, base: this.baseUrl.of(request) };
    return this.assembler.toCollection(await this.providers.list(actor, query), sent, viewer);
  }

  @Post()
  @AdminOnly()
  @Returns('Add a sign-in provider', ProviderDto, [201])
  @FormOn(AddProviderPage, { notice: 'The provider was added. Test the sign-in next.' })
  async create(
    @Caller() actor: UserDetails,
    @Input(newProvider) input: NewProvider,
    @Req() request: Request,
  ): One {
    const viewer = { actor, base: this.baseUrl.of(request) };
    return this.assembler.toResource(await this.providers.create(actor, input), viewer);
  }

  @Get(':id')
  @AdminOnly()
  @Returns('Read a sign-in provider', ProviderDto)
  @ShownAs(ProviderPage)
  async get(@Caller() actor: UserDetails, @Id() id: number, @Req() request: Request): One {
    const viewer = { actor, base: this.baseUrl.of(request) };
    return this.assembler.toResource(await this.providers.get(actor, id), viewer);
  }

  @Put(':id')
  @AdminOnly()
  @Returns('Replace a sign-in provider', ProviderDto)
  @FormOn(ProviderPage, SAVED)
  async replace(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Input(providerChanges) input: ProviderChanges,
    @Preconditions() expected: ExpectedVersions,
    @Req() request: Request,
  ): One {
    const viewer = { actor, base: this.baseUrl.of(request) };
    const provider = await this.providers.replace(actor, id, input, expected);
    return this.assembler.toResource(provider, viewer);
  }

  @Patch(':id')
  @AdminOnly()
  @Returns('Change some fields of a sign-in provider', ProviderDto)
  @FormOn(ProviderPage, SAVED)
  async patch(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Input(providerChanges) changes: ProviderChanges,
    @Preconditions() expected: ExpectedVersions,
    @Req() request: Request,
  ): One {
    const viewer = { actor, base: this.baseUrl.of(request) };
    const provider = await this.providers.patch(actor, id, changes, expected);
    return this.assembler.toResource(provider, viewer);
  }

  @Delete(':id')
  @AdminOnly()
  @ReturnsNothing('Delete a sign-in provider and its links')
  @FormOn(DeleteProviderPage, { notice: 'The provider was deleted.', next: () => '/providers' })
  remove(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Preconditions() expected: ExpectedVersions,
  ): Promise<void> {
    return this.providers.remove(actor, id, expected);
  }
}
