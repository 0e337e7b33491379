import { Delete, Get } from '@nestjs/common';
import { sessionQuery, SessionsService } from '@rolebook/credentials';
import type { PageRequest } from '@rolebook/database';
import type { UserDetails } from '@rolebook/directory';
import type { Collection, Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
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
import { toUserPage, UserPage } from '../../users/pages/user.page.js';
import { SessionAssembler, SessionDto } from './session.assembler.js';
import { SessionsPage } from './sessions.page.js';

@ResourceController('users/:id/sessions', 'Sessions')
export class SessionsController {
  constructor(
    private readonly sessions: SessionsService,
    private readonly assembler: SessionAssembler,
  ) {}

  @Get()
  @SelfOr('users:write')
  @ReturnsPage("List a user's sessions", SessionDto, 'sessions')
  @ShownAs(SessionsPage)
  async list(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @QueryInput(sessionQuery) query: PageRequest,
    @SentQuery() sent: SentParameters,
  ): Promise<Collection<SessionDto>> {
    const { owner, page } = await this.sessions.list(actor, id, query);
    return this.assembler.toCollection(owner, page, sent, actor);
  }

  @Get(':sessionId')
  @SelfOr('users:write')
  @Returns('Read a session', SessionDto)
  @ShownAs(SessionsPage)
  async get(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Id('sessionId') sessionId: number,
  ): Promise<Resource<SessionDto>> {
    return this.assembler.toResource(await this.sessions.get(actor, id, sessionId), actor);
  }

  @Delete(':sessionId')
  @SelfOr('users:write')
  @ReturnsNothing('End a session')
  @FormOn(UserPage, { notice: translatable('The session was ended.'), next: toUserPage })
  end(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Id('sessionId') sessionId: number,
  ): Promise<void> {
    return this.sessions.end(actor, id, sessionId);
  }
}
