import { Get } from '@nestjs/common';
import { type SignInLogQuery, signInLogQuery, SignInsService } from '@rolebook/credentials';
import type { UserDetails } from '@rolebook/directory';
import type { Collection, Resource } from '@rolebook/hypermedia';
import {
  Caller,
  Id,
  QueryInput,
  ResourceController,
  Returns,
  ReturnsPage,
  type SentParameters,
  SentQuery,
  ShownAs,
  SignedIn,
} from '@rolebook/web';
import { SignInAssembler, SignInDto } from './sign-in.assembler.js';
import { SignInsPage } from './sign-ins.page.js';

@ResourceController('sign-ins', 'Sign-ins')
export class SignInsController {
  constructor(
    private readonly signIns: SignInsService,
    private readonly assembler: SignInAssembler,
  ) {}

  @Get()
  @SignedIn()
  @ReturnsPage('List your sign-ins, or all with audit:read, newest first', SignInDto, 'sign-ins')
  @ShownAs(SignInsPage)
  async list(
    @Caller() actor: UserDetails,
    @QueryInput(signInLogQuery) query: SignInLogQuery,
    @SentQuery() sent: SentParameters,
  ): Promise<Collection<SignInDto>> {
    return this.assembler.toCollection(await this.signIns.list(actor, query), sent);
  }

  @Get(':id')
  @SignedIn()
  @Returns('Read one sign-in', SignInDto)
  @ShownAs(SignInsPage)
  async get(@Caller() actor: UserDetails, @Id() id: number): Promise<Resource<SignInDto>> {
    return this.assembler.toResource(await this.signIns.get(actor, id));
  }
}
