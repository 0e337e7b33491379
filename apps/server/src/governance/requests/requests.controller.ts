import { Get, Post } from '@nestjs/common';
import { type RoleQuery, roleQuery, type UserDetails } from '@rolebook/directory';
import type { Collection, Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import {
  type NewRequest,
  newRequest,
  type RequestQuery,
  requestQuery,
  RequestReader,
  RequestsService,
  type Verdict,
  verdict,
} from '@rolebook/requests';
import {
  Caller,
  FormOn,
  Id,
  Input,
  OptionalInput,
  QueryInput,
  ResourceController,
  returnPathOf,
  Returns,
  ReturnsPage,
  type SentParameters,
  SentQuery,
  ShownAs,
  SignedIn,
} from '@rolebook/web';
import { z } from 'zod';
import { AskablePage } from './pages/askable.page.js';
import { RequestPage } from './pages/request.page.js';
import { RequestsPage } from './pages/requests.page.js';
import { AskableRoleDto, RequestAssembler, RequestDto } from './request.assembler.js';

const askQuery = z.strictObject({
  next: z.string().optional().describe('For a form: the path on this site to show afterwards.'),
});

@ResourceController('requests', 'Requests')
export class RequestsController {
  constructor(
    private readonly requests: RequestsService,
    private readonly reader: RequestReader,
    private readonly assembler: RequestAssembler,
  ) {}

  @Get()
  @SignedIn()
  @ReturnsPage(
    "List the caller's requests, and those that they may decide on or audit",
    RequestDto,
    'requests',
  )
  @ShownAs(RequestsPage)
  async list(
    @Caller() actor: UserDetails,
    @QueryInput(requestQuery) query: RequestQuery,
    @SentQuery() sent: SentParameters,
  ): Promise<Collection<RequestDto>> {
    return this.assembler.toCollection(await this.reader.list(actor, query), sent, actor);
  }

  @Post()
  @SignedIn()
  @Returns('Ask for a role for some hours', RequestDto, [201])
  @FormOn(RequestsPage, {
    notice: translatable('Your request now waits for an approver.'),
    next: ({ query }) => (query.next ? returnPathOf(query.next) : undefined),
  })
  async ask(
    @Caller() actor: UserDetails,
    @Input(newRequest) input: NewRequest,
    @QueryInput(askQuery) _query: unknown,
  ): Promise<Resource<RequestDto>> {
    return this.assembler.toResource(await this.requests.ask(actor, input), actor);
  }

  @Get('roles')
  @SignedIn()
  @ReturnsPage('List the roles that can be asked for', AskableRoleDto, 'roles')
  @ShownAs(AskablePage)
  async askable(
    @Caller() actor: UserDetails,
    @QueryInput(roleQuery) query: RoleQuery,
    @SentQuery() sent: SentParameters,
  ): Promise<Collection<AskableRoleDto>> {
    return this.assembler.toAskable(await this.reader.askableRoles(actor, query), sent, actor);
  }

  @Get(':id')
  @SignedIn()
  @Returns('Read a request', RequestDto)
  @ShownAs(RequestPage)
  async get(@Caller() actor: UserDetails, @Id() id: number): Promise<Resource<RequestDto>> {
    return this.assembler.toResource(await this.reader.get(actor, id), actor);
  }

  @Post(':id/approve')
  @SignedIn()
  @Returns('Approve a request, which grants the role', RequestDto)
  @FormOn(RequestPage, { notice: translatable('The request was approved.') })
  async approve(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @OptionalInput(verdict) input: Verdict,
  ): Promise<Resource<RequestDto>> {
    return this.assembler.toResource(await this.requests.take(actor, id, 'approve', input), actor);
  }

  @Post(':id/deny')
  @SignedIn()
  @Returns('Deny a request', RequestDto)
  @FormOn(RequestPage, { notice: translatable('The request was denied.') })
  async deny(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @OptionalInput(verdict) input: Verdict,
  ): Promise<Resource<RequestDto>> {
    return this.assembler.toResource(await this.requests.take(actor, id, 'deny', input), actor);
  }

  @Post(':id/withdraw')
  @SignedIn()
  @Returns("Withdraw one's own request", RequestDto)
  @FormOn(RequestPage, { notice: translatable('The request was withdrawn.') })
  async withdraw(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @OptionalInput(verdict) input: Verdict,
  ): Promise<Resource<RequestDto>> {
    return this.assembler.toResource(await this.requests.take(actor, id, 'withdraw', input), actor);
  }
}
