import { Get, Post, Req } from '@nestjs/common';
import { ServiceAccounts } from '@rolebook/credentials';
import type { UserDetails } from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import {
  AdminOnly,
  BaseUrl,
  Caller,
  FormOn,
  Input,
  type Outcome,
  QueryInput,
  type Request,
  ResourceController,
  Returns,
  ShownAs,
} from '@rolebook/web';
import { TokenAssembler, TokenDto } from '../../sign-in/tokens/token.assembler.js';
import { ConnectionsAssembler, ConnectionsDto } from './connections.assembler.js';
import { ConnectionsPage } from './connections.page.js';
import {
  type ConnectionsQuery,
  connectionsQuery,
  LDAP_ACCOUNT,
  type NewAccount,
  newAccount,
  SCIM_ACCOUNT,
} from './connections.schemas.js';

const SHOWING_TOKEN: Outcome = {
  notice: 'The account was created. Copy its token now: it is not shown again.',
  secretIn: (token: Resource<TokenDto>) => token.data.secret,
  next: () => '/connections',
};

@ResourceController('connections', 'Connections')
export class ConnectionsController {
  constructor(
    private readonly accounts: ServiceAccounts,
    private readonly assembler: ConnectionsAssembler,
    private readonly tokens: TokenAssembler,
    private readonly baseUrl: BaseUrl,
  ) {}

  @Get()
  @AdminOnly()
  @Returns('Read how to connect by SCIM and LDAP', ConnectionsDto)
  @ShownAs(ConnectionsPage)
  get(
    @Caller() actor: UserDetails,
    @QueryInput(connectionsQuery) { role }: ConnectionsQuery,
    @Req() request: Request,
  ): Promise<Resource<ConnectionsDto>> {
    return this.assembler.toResource(actor, this.baseUrl.of(request), role);
  }

  @Post('scim')
  @AdminOnly()
  @Returns('Create a user who may provision, and their token', TokenDto, [201])
  @FormOn(ConnectionsPage, SHOWING_TOKEN)
  async connectScim(
    @Caller() actor: UserDetails,
    @Input(newAccount) { username }: NewAccount,
  ): Promise<Resource<TokenDto>> {
    return this.tokens.toResource(await this.accounts.create(actor, username, SCIM_ACCOUNT), actor);
  }

  @Post('ldap')
  @AdminOnly()
  @Returns('Create a user who may read all users, and their read-only token', TokenDto, [201])
  @FormOn(ConnectionsPage, SHOWING_TOKEN)
  async connectLdap(
    @Caller() actor: UserDetails,
    @Input(newAccount) { username }: NewAccount,
  ): Promise<Resource<TokenDto>> {
    return this.tokens.toResource(await this.accounts.create(actor, username, LDAP_ACCOUNT), actor);
  }
}
