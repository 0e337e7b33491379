import { type Application, holdEntryRole } from '@rolebook/applications';
import type { UserDetails } from '@rolebook/directory';
import { type AnyView, Link, refusalText, translated, withNext, Worded } from '@rolebook/web';
import { RequestCards } from '../../governance/requests/pages/request-cards.js';

interface Ways {
  /** Leads back to this attempt. */
  here: string;
  /** Tells an application that waits for an answer that entry was refused. */
  back?: string;
}

/** Says what someone lacks. */
export async function noEntryView(
  application: Application,
  user: UserDetails,
  { here, back }: Ways,
  requests: RequestCards,
): Promise<AnyView> {
  const role = holdEntryRole(user, application);
  const offered = !role.allowed && (await requests.offerFor(application, user, back && here));
  return translated((t) => {
    const title = t('You may not open {application}', { application: application.title });
    const content = (
      <>
        <div class="card message">
          <h1>{title}</h1>
          <p>
            {t.rich('You are signed in as {username}.', {
              username: <strong>{user.username}</strong>,
            })}{' '}
            {role.allowed ? (
              t('{application} needs a second factor, and you have none yet.', {
                application: application.title,
              })
            ) : (
              <Worded {...refusalText(t, role.reason)} />
            )}
            {!role.allowed && !offered && ` ${t('Ask an admin for it.')}`}
          </p>
          <div class="buttons">
            {role.allowed && (
              <Link to={withNext('/login/enrol', { next: here })} class="button primary">
                {t('Set up a second factor')}
              </Link>
            )}
            {back && (
              <>
                <Link to={here} class="button">
                  {t('Try again')}
                </Link>
                <Link to={back} class="button">
                  {t('Back to {application}', { application: application.title })}
                </Link>
              </>
            )}
            <Link to={withNext('/login', { next: here, prompt: 'login' })} class="button">
              {t('Sign in as someone else')}
            </Link>
          </div>
        </div>
        <div class="offers">{offered}</div>
      </>
    );
    return { title, content };
  });
}
