import { Injectable } from '@nestjs/common';
import { ActionForm, type FormPage, Heading, type View, type Visit } from '@rolebook/web';
import { RoleAssembler } from '../role.assembler.js';
import { ROLE_WORDING } from './role-parts.js';

@Injectable()
export class AddRolePage implements FormPage {
  constructor(private readonly assembler: RoleAssembler) {}

  load({ actor }: Visit): View {
    const content = (
      <>
        <Heading title="Add role" parent={['Roles', '/roles']} />
        <div class="card narrow">
          <ActionForm
            action={this.assembler.collectionActions(actor).create}
            wording={ROLE_WORDING}
            class="single"
          />
        </div>
      </>
    );
    return { title: 'Add role', section: 'roles', content };
  }
}
