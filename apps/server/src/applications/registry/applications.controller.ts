import { Delete, Get, Patch, Post, Put } from '@nestjs/common';
import {
  type ApplicationChanges,
  applicationChanges,
  applicationQuery,
  ApplicationsService,
  type NewApplication,
  newApplication,
  noFields,
} from '@rolebook/applications';
import { AccessPreview } from '@rolebook/config';
import type { PageRequest } from '@rolebook/database';
import type { ExpectedVersions, UserDetails } from '@rolebook/directory';
import type { Collection, Resource } from '@rolebook/hypermedia';
import {
  AdminOnly,
  Caller,
  ConfirmationNeeded,
  FormOn,
  Id,
  Input,
  OptionalInput,
  Preconditions,
  QueryInput,
  ResourceController,
  Returns,
  ReturnsNothing,
  ReturnsPage,
  type SentParameters,
  SentQuery,
  ShownAs,
  SignedIn,
  WantsPreview,
} from '@rolebook/web';
import { confirmAccess } from '../../governance/access-review/confirm-access.js';
import { ApplicationAssembler, ApplicationDto } from './application.assembler.js';
import { AddApplicationPage } from './pages/add-application.page.js';
import { ApplicationPage } from './pages/application.page.js';
import { ApplicationsPage } from './pages/applications.page.js';
import { DeleteApplicationPage } from './pages/delete-application.page.js';

type One = Promise<Resource<ApplicationDto>>;

const SAVED = { notice: 'The application was saved.' };
const WITH_SECRET = {
  secretIn: ({ data }: Resource<ApplicationDto>) => data.secret,
  aboutSecret: 'Copy its client secret now: it is not shown again.',
};
const ADDED = {
  ...WITH_SECRET,
  notice: 'The application was added.',
  // A site behind a proxy has no use for its secret.
  secretIn: ({ data }: Resource<ApplicationDto>) =>
    data.redirectUris?.length || data.audience || data.serviceUser || data.deviceFlow
      ? data.secret
      : undefined,
};

@ResourceController('applications', 'Applications')
export class ApplicationsController {
  constructor(
    private readonly applications: ApplicationsService,
    private readonly preview: AccessPreview,
    private readonly assembler: ApplicationAssembler,
  ) {}

  @Get()
  @SignedIn()
  @ReturnsPage(
    'List the applications that the caller may enter or manage',
    ApplicationDto,
    'applications',
  )
  @ShownAs(ApplicationsPage)
  async list(
    @Caller() actor: UserDetails,
    @QueryInput(applicationQuery) query: PageRequest,
    @SentQuery() sent: SentParameters,
  ): Promise<Collection<ApplicationDto>> {
    return this.assembler.toCollection(await this.applications.list(actor, query), sent, actor);
  }

  @Post()
  @AdminOnly()
  @Returns('Register an application', ApplicationDto, [201])
  @FormOn(AddApplicationPage, ADDED)
  async create(@Caller() actor: UserDetails, @Input(newApplication) input: NewApplication): One {
    return this.assembler.toResource(await this.applications.create(actor, input), actor);
  }

  @Get(':id')
  @SignedIn()
  @Returns('Read an application', ApplicationDto)
  @ShownAs(ApplicationPage)
  async get(@Caller() actor: UserDetails, @Id() id: number): One {
    return this.assembler.toResource(
      { application: await this.applications.get(actor, id) },
      actor,
    );
  }

  @Put(':id')
  @AdminOnly()
  @Returns('Replace an application', ApplicationDto)
  @FormOn(ApplicationPage, SAVED)
  async replace(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Input(applicationChanges) input: ApplicationChanges,
    @Preconditions() expected: ExpectedVersions,
  ): One {
    return this.assembler.toResource(
      { application: await this.applications.replace(actor, id, input, expected) },
      actor,
    );
  }

  @Patch(':id')
  @AdminOnly()
  @Returns('Change some fields of an application', ApplicationDto)
  @FormOn(ApplicationPage, SAVED)
  async patch(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Input(applicationChanges) changes: ApplicationChanges,
    @Preconditions() expected: ExpectedVersions,
    @WantsPreview() wantsPreview: boolean,
  ): One {
    if (wantsPreview) confirmAccess(await this.preview.ofApplication(actor, id, changes, expected));
    return this.assembler.toResource(
      { application: await this.applications.patch(actor, id, changes, expected) },
      actor,
    );
  }

  @Delete(':id')
  @AdminOnly()
  @ReturnsNothing('Delete an application')
  @FormOn(DeleteApplicationPage, {
    notice: 'The application was deleted.',
    next: () => '/applications',
  })
  remove(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Preconditions() expected: ExpectedVersions,
  ): Promise<void> {
    return this.applications.remove(actor, id, expected);
  }

  @Post(':id/secret')
  @AdminOnly()
  @Returns("Replace an application's secret", ApplicationDto)
  @FormOn(ApplicationPage, { notice: 'The old secret no longer works.', ...WITH_SECRET })
  async replaceSecret(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @OptionalInput(noFields) _input: object,
    @WantsPreview() wantsPreview: boolean,
  ): One {
    if (wantsPreview) {
      const { title } = await this.applications.get(actor, id);
      throw new ConfirmationNeeded(
        `Replace the secret of ${title}?`,
        'The old secret stops working at once. Whatever uses it fails until you give it the new one.',
        { confirm: 'Replace the secret', cancelTo: `/applications/${id}` },
      );
    }
    return this.assembler.toResource(await this.applications.replaceSecret(actor, id), actor);
  }
}
