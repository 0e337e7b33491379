import { type Application, holdEntryRole } from '@rolebook/applications';
import { explain, type UserDetails } from '@rolebook/directory';
import { Link, type View, withNext } from '@rolebook/web';
import { RequestCards } from '../../governance/requests/pages/request-cards.js';

/** Says what someone lacks. `here` leads back to this attempt. */
export async function noEntryView(
  application: Application,
  user: UserDetails,
  here: string,
  requests: RequestCards,
): Promise<View> {
  const role = holdEntryRole(user, application);
  const offered = !role.allowed && (await requests.offerFor(application, user));
  const title = `You may not open ${application.title}`;
  const content = (
    <>
      <div class="card message">
        <h1>{title}</h1>
        <p>
          You are signed in as <strong>{user.username}</strong>.{' '}
          {role.allowed
            ? `${application.title} needs a second factor, and you have none yet.`
            : `${explain(role.reason)}${offered ? '' : ' Ask an admin for it.'}`}
        </p>
        <div class="buttons">
          {role.allowed && (
            <Link to={withNext('/login/enrol', { next: here })} class="button primary">
              Set up a second factor
            </Link>
          )}
          <Link to={withNext('/login', { next: here, prompt: 'login' })} class="button">
            Sign in as someone else
          </Link>
        </div>
      </div>
      <div class="offers">{offered}</div>
    </>
  );
  return { title, content };
}
