import type { Application, EntryCounts } from '@rolebook/applications';
import type { Action, Field } from '@rolebook/hypermedia';
import { ActionForm, counted } from '@rolebook/web';
import type { VNode } from 'preact';

const WORDING = {
  name: { hint: 'Lower-case letters, digits and hyphens. It cannot change.' },
  title: { hint: 'What people see. If empty, it is the name.' },
  product: {
    none: 'None',
    hint: "A product's redirect URIs follow the address, unless you edit them.",
  },
  redirectUris: {
    hint: 'For OpenID Connect only. One a line, exactly as the application sends it.',
  },
  postLogoutRedirectUris: { hint: 'Where it may send people once they have signed out.' },
  backchannelLogoutUri: {
    hint: 'Where the application is told to end a session. This server must be able to reach it.',
  },
  public: { hint: 'For a tool, or a mobile or single-page app, which can keep no secret.' },
  limitGroups: { hint: 'Tell it only of the roles that are ticked here or named in its claims.' },
  audience: {
    hint: 'A URI that identifies the API in its tokens, such as https://api.example.com.',
  },
  serviceUser: {
    hint: 'The service gets the roles of this user. Add one for it under Users first, with no password and without ADMIN.',
  },
  deviceFlow: { hint: 'People sign in by entering a code in a browser, also on another machine.' },
  clientId: { hint: 'Only if the application has a fixed one. If empty, it is the name.' },
  clientSecret: { hint: 'Only to choose your own, of at least 32 characters. It is never shown.' },
};

/** The options of the field `apis`. */
export function apiNames(applications: readonly Application[]): string[] {
  return applications.flatMap(({ name, audience }) => (audience ? name : [])).toSorted();
}

interface Props {
  id?: string;
  action: Action;
  version?: string;
  exampleUrl?: string;
  /** Who could enter if only USER were ticked. */
  userRole: EntryCounts;
}

/** The stylesheet shows the warning while USER is ticked. */
export function ApplicationForm({
  id,
  action,
  version,
  exampleUrl = 'https://wiki.example.com',
  userRole: { enabled, lackRole },
}: Props): VNode {
  const field = (name: string): Field | undefined =>
    action.fields.find((each) => each.name === name);
  const wording = {
    ...WORDING,
    url: {
      hint:
        field('audience') && !field('redirectUris')
          ? 'Where clients call it. It is needed only behind nginx or Caddy.'
          : `Where people open it, such as ${exampleUrl}.`,
    },
    apis: {
      hint: field('apis')?.options?.length
        ? 'It gets tokens only for these.'
        : 'There is no API yet. You can add one later, and tick it in the settings.',
    },
    roles: {
      hint: `People who hold any ticked role may enter. With none ticked, everyone may: ${counted(enabled, 'enabled user')}.`,
    },
  };
  return (
    <ActionForm id={id} action={action} version={version} wording={wording} class="single">
      {lackRole > 0 && field('roles') && (
        <div class="user-warning" role="status">
          <p class="notice warning">
            USER is not everyone: it leaves out {lackRole.toLocaleString('en')} of{' '}
            {counted(enabled, 'enabled user')}. Admins, and people who were imported with a group,
            often lack it. Tick their roles too, or tick none to let everyone in.
          </p>
        </div>
      )}
      <button class="primary">{action.title}</button>
    </ActionForm>
  );
}
