import { Delete, Get, Post } from '@nestjs/common';
import { type NewToken, newToken, tokenQuery, TokensService } from '@rolebook/credentials';
import type { PageRequest } from '@rolebook/database';
import { policy, type UserDetails } from '@rolebook/directory';
import type { Collection, Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import {
  Caller,
  FormOn,
  Id,
  Input,
  QueryInput,
  ResourceController,
  Restricted,
  Returns,
  ReturnsNothing,
  ReturnsPage,
  SelfOr,
  type SentParameters,
  SentQuery,
  ShownAs,
} from '@rolebook/web';
import { toUserPage, UserPage } from '../../users/pages/user.page.js';
import { TokenAssembler, TokenDto } from './token.assembler.js';
import { TokensPage } from './tokens.page.js';

@ResourceController('users/:id/tokens', 'Tokens')
export class TokensController {
  constructor(
    private readonly tokens: TokensService,
    private readonly assembler: TokenAssembler,
  ) {}

  @Get()
  @SelfOr('users:write')
  @ReturnsPage("List a user's tokens", TokenDto, 'tokens')
  @ShownAs(TokensPage)
  async list(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @QueryInput(tokenQuery) query: PageRequest,
    @SentQuery() sent: SentParameters,
  ): Promise<Collection<TokenDto>> {
    const { owner, page } = await this.tokens.list(actor, id, query);
    return this.assembler.toCollection(owner, page, sent, actor);
  }

  @Post()
  @Restricted('the user, or ADMIN', policy.issueToken)
  @Returns('Issue a token', TokenDto, [201])
  @FormOn(UserPage, {
    notice: translatable('The token was created. Copy it now: it is not shown again.'),
    secretIn: (token: Resource<TokenDto>) => token.data.secret,
    next: toUserPage,
  })
  async issue(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Input(newToken) input: NewToken,
  ): Promise<Resource<TokenDto>> {
    return this.assembler.toResource(await this.tokens.issue(actor, id, input), actor);
  }

  @Get(':tokenId')
  @SelfOr('users:write')
  @Returns('Read a token, without its secret', TokenDto)
  @ShownAs(TokensPage)
  async get(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Id('tokenId') tokenId: number,
  ): Promise<Resource<TokenDto>> {
    return this.assembler.toResource(await this.tokens.get(actor, id, tokenId), actor);
  }

  @Delete(':tokenId')
  @SelfOr('users:write')
  @ReturnsNothing('Revoke a token')
  @FormOn(UserPage, { notice: translatable('The token was revoked.'), next: toUserPage })
  revoke(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Id('tokenId') tokenId: number,
  ): Promise<void> {
    return this.tokens.revoke(actor, id, tokenId);
  }
}
