// What someone who is signed in sees on the way to a provider, and if that fails.
import { policy, type Refusal, type UserDetails } from '@rolebook/directory';
import { type AnyView, InEnglish, Link, translated } from '@rolebook/web';

export function leavingView(address: string): AnyView {
  return translated((t) => {
    const title = t('Going on to {host}', { host: new URL(address).host });
    const content = (
      <div class="card message">
        <h1>{title}</h1>
        <a href={address} class="button primary">
          {t('Continue')}
        </a>
      </div>
    );
    return { title, content };
  });
}

/** The refusal stands above it. An admin also sees what lay behind that. */
export function failedView(user: UserDetails, { cause }: Refusal): AnyView {
  const isAdmin = policy.beAdmin(user).allowed;
  return translated((t) => {
    const title = t('That did not work');
    const content = (
      <div class="card message">
        <h1>{title}</h1>
        {isAdmin && cause instanceof Error && (
          <InEnglish>
            <p data-cause>{cause.message}</p>
          </InEnglish>
        )}
        <Link to="/me" class="button primary">
          {t('My account')}
        </Link>{' '}
        {isAdmin && (
          <Link to="/providers" class="button" lang="en">
            Providers
          </Link>
        )}
      </div>
    );
    return { title, content };
  });
}
