import { Injectable } from '@nestjs/common';
import { ActionForm, type FormPage, Heading, type View, type Visit } from '@rolebook/web';
import { ApplicationAssembler } from '../application.assembler.js';
import { APPLICATION_WORDING } from './application-parts.js';

@Injectable()
export class AddApplicationPage implements FormPage {
  constructor(private readonly assembler: ApplicationAssembler) {}

  load({ actor }: Visit): View {
    const content = (
      <>
        <Heading
          title="Add application"
          subtitle="The next page shows what to paste into it, or into its proxy."
          parent={['Applications', '/applications']}
        />
        <div class="card narrow">
          <ActionForm
            action={this.assembler.collectionActions(actor).create}
            wording={APPLICATION_WORDING}
            class="single"
          />
        </div>
      </>
    );
    return { title: 'Add application', section: 'applications', content };
  }
}
