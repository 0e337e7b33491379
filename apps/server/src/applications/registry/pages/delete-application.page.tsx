import { Injectable } from '@nestjs/common';
import { ApplicationsService } from '@rolebook/applications';
import {
  ConfirmDeletion,
  type FormPage,
  Heading,
  idOf,
  type View,
  type Visit,
} from '@rolebook/web';
import { ApplicationAssembler } from '../application.assembler.js';

@Injectable()
export class DeleteApplicationPage implements FormPage {
  constructor(
    private readonly applications: ApplicationsService,
    private readonly assembler: ApplicationAssembler,
  ) {}

  async load(visit: Visit): Promise<View> {
    const application = await this.applications.get(visit.actor, idOf(visit));
    const resource = await this.assembler.toResource({ application }, visit.actor);
    const title = `Delete ${application.title}?`;
    const content = (
      <>
        <Heading title={title} parent={[application.title, resource.links.self]} />
        <ConfirmDeletion resource={resource}>
          No one can sign in to it through Rolebook any more, and its cookies and tokens end at
          once. This cannot be undone.
        </ConfirmDeletion>
      </>
    );
    return { title, section: 'applications', content };
  }
}
