import { Injectable } from '@nestjs/common';
import { PasswordLinksService } from '@rolebook/credentials';
import { newUserForm } from '@rolebook/directory';
import { fieldsOf } from '@rolebook/hypermedia';
import { ENGLISH } from '@rolebook/languages';
import { SiteAddress } from '@rolebook/settings';
import { ActionForm, type FormPage, Heading, type View, type Visit } from '@rolebook/web';
import { actionsOnUsers, usersLink } from '../user.actions.js';
import { languageWording } from './language-wording.js';

/** The main role is left out: it is the first one ticked. */
const FIELDS = [
  'username',
  'email',
  'password',
  'passwordConfirm',
  'invite',
  'firstName',
  'lastName',
  'mobile',
  'language',
  'roles',
  'enabled',
];

const WORDING = {
  language: languageWording(ENGLISH),
  username: { hint: 'If you leave it empty, it is the email.' },
  password: { hint: 'At least 8 characters. Without one, the user cannot sign in yet.' },
  roles: {
    hint: 'The first one ticked is their main role, which never ends. With none, the user gets USER.',
  },
};

@Injectable()
export class AddUserPage implements FormPage {
  constructor(
    private readonly links: PasswordLinksService,
    private readonly site: SiteAddress,
  ) {}

  load({ actor }: Visit): View {
    const canInvite = this.site.url !== undefined;
    const { create } = actionsOnUsers(actor, canInvite);
    const invite = fieldsOf(newUserForm).filter(({ name }) => name === 'invite' && canInvite);
    const offered = [...(create?.fields ?? []), ...invite];
    const fields = FIELDS.flatMap((name) => offered.find((field) => field.name === name) ?? []);
    const hint = this.links.canMail
      ? 'They are mailed a link to choose a password. With no email, you get it to pass on.'
      : 'You get a link to pass on, with which they choose a password.';
    const content = (
      <>
        <Heading title="Add user" parent={['Users', usersLink(actor)]} />
        <div class="card narrow">
          <ActionForm
            action={create && { ...create, fields }}
            wording={{ ...WORDING, invite: { hint } }}
          />
        </div>
      </>
    );
    return { title: 'Add user', section: 'users', content };
  }
}
