import { Delete, Param, Put } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { ApplicationsService } from '@rolebook/applications';
import { type ExpectedVersions, Refusal, type UserDetails } from '@rolebook/directory';
import {
  AdminOnly,
  Caller,
  FormOn,
  Id,
  idOf,
  Input,
  Preconditions,
  QueryInput,
  ResourceController,
  type Visit,
} from '@rolebook/web';
import { z } from 'zod';
import { ApplicationPage } from './pages/application.page.js';
import { changesIn, type ClaimForm, claimForm, sourceOf } from './pages/claim-form.js';
import { ClaimPage } from './pages/claim.page.js';

const next = (visit: Visit): string => `/applications/${idOf(visit)}`;

/** Takes the pages' forms for one claim. The API has the application's field `claims` instead. */
@ResourceController('applications/:id/claims', 'Applications')
@ApiExcludeController()
export class ClaimFormsController {
  constructor(private readonly applications: ApplicationsService) {}

  @Put(':source')
  @AdminOnly()
  @FormOn(ClaimPage, { notice: 'The claim was saved.', next })
  async save(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Param('source') source: string,
    @Input(claimForm) form: ClaimForm,
    @Preconditions() expected: ExpectedVersions,
  ): Promise<void> {
    const claims = changesIn(form, sourceOf(source), actor.catalog);
    const before = await this.applications.get(actor, id);
    if (form.name !== form.replaces && Object.hasOwn(before.claims, form.name))
      throw Refusal.invalid('name', { code: 'already-taken' });
    await this.applications.patch(actor, id, { claims }, expected);
  }

  @Delete()
  @AdminOnly()
  @FormOn(ApplicationPage, { notice: 'The claim was removed.', next })
  async remove(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @QueryInput(z.strictObject({ name: z.string() })) { name }: { name: string },
    @Preconditions() expected: ExpectedVersions,
  ): Promise<void> {
    const claims = { values: { [name]: null }, keepsOthers: true };
    await this.applications.patch(actor, id, { claims }, expected);
  }
}
