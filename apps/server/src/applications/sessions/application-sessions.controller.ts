import { Delete, Get } from '@nestjs/common';
import { ApplicationSessionsService } from '@rolebook/applications';
import { sessionQuery } from '@rolebook/credentials';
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
import {
  ApplicationSessionAssembler,
  ApplicationSessionDto,
} from './application-session.assembler.js';
import { ApplicationSessionsPage } from './application-sessions.page.js';

@ResourceController('users/:id/application-sessions', 'Sessions')
export class ApplicationSessionsController {
  constructor(
    private readonly sessions: ApplicationSessionsService,
    private readonly assembler: ApplicationSessionAssembler,
  ) {}

  @Get()
  @SelfOr('users:write')
  @ReturnsPage(
    "List a user's sign-ins to applications",
    ApplicationSessionDto,
    'application-sessions',
  )
  @ShownAs(ApplicationSessionsPage)
  async list(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @QueryInput(sessionQuery) query: PageRequest,
    @SentQuery() sent: SentParameters,
  ): Promise<Collection<ApplicationSessionDto>> {
    const page = await this.sessions.list(actor, id, query);
    return this.assembler.toCollection(id, page, sent, actor);
  }

  @Get(':sessionId')
  @SelfOr('users:write')
  @Returns('Read a sign-in to an application', ApplicationSessionDto)
  @ShownAs(ApplicationSessionsPage)
  async get(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Id('sessionId') sessionId: number,
  ): Promise<Resource<ApplicationSessionDto>> {
    return this.assembler.toResource(await this.sessions.get(actor, id, sessionId), actor);
  }

  @Delete(':sessionId')
  @SelfOr('users:write')
  @ReturnsNothing('End a sign-in to an application, with its tokens')
  @FormOn(UserPage, { notice: translatable('The session was ended.'), next: toUserPage })
  end(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Id('sessionId') sessionId: number,
  ): Promise<void> {
    return this.sessions.end(actor, id, sessionId);
  }
}
