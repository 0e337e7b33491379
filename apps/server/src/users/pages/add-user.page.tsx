import { Injectable } from '@nestjs/common';
import { ActionForm, type FormPage, Heading, type View, type Visit } from '@rolebook/web';
import { actionsOnUsers, usersLink } from '../user.actions.js';

/** The primary role is left out: it is the first one ticked. */
const FIELDS = [
  'username',
  'email',
  'password',
  'passwordConfirm',
  'firstName',
  'lastName',
  'mobile',
  'roles',
  'enabled',
];

const WORDING = {
  username: { hint: 'If you leave it empty, it is the email.' },
  password: { hint: 'At least 8 characters. Without one, the user cannot sign in yet.' },
  roles: { hint: 'The first one ticked is the primary role. With none, the user gets USER.' },
};

@Injectable()
export class AddUserPage implements FormPage {
  load({ actor }: Visit): View {
    const { create } = actionsOnUsers(actor);
    const fields = FIELDS.flatMap(
      (name) => create?.fields.find((field) => field.name === name) ?? [],
    );
    const content = (
      <>
        <Heading title="Add user" parent={['Users', usersLink(actor)]} />
        <div class="card narrow">
          <ActionForm action={create && { ...create, fields }} wording={WORDING} />
        </div>
      </>
    );
    return { title: 'Add user', section: 'users', content };
  }
}
