import { forgottenPassword, PASSWORD_LINK_PATH } from '@rolebook/credentials';
import { chosenPassword } from '@rolebook/directory';
import { fieldsOf, withQuery } from '@rolebook/hypermedia';
import { ActionForm, Link, type View } from '@rolebook/web';

export const FORGOT_PATH = '/login/forgot';

export function choosePasswordView(secret: string, username: string): View {
  const target = withQuery(PASSWORD_LINK_PATH, { secret });
  const content = (
    <div class="card login">
      <h1>Choose a password</h1>
      <p>
        Your username is <strong class="name">{username}</strong>.
      </p>
      <ActionForm
        action={{ title: 'Set password', method: 'POST', target, fields: fieldsOf(chosenPassword) }}
        wording={{ password: { hint: 'At least 8 characters.' } }}
        class="single"
      />
    </div>
  );
  return { title: 'Choose a password', content };
}

export function endedLinkView(canMail: boolean): View {
  const content = (
    <div class="card login">
      <h1>This link no longer works</h1>
      <p>
        If you have set your password, <Link to="/login">sign in</Link>. Otherwise ask{' '}
        {canMail ? (
          <Link to={FORGOT_PATH}>for a new link</Link>
        ) : (
          'your administrator for a new link'
        )}
        .
      </p>
    </div>
  );
  return { title: 'This link no longer works', content };
}

export function forgotView(): View {
  const fields = fieldsOf(forgottenPassword);
  const content = (
    <div class="card login">
      <h1>Forgot your password?</h1>
      <ActionForm
        action={{ title: 'Mail me a link', method: 'POST', target: FORGOT_PATH, fields }}
        wording={{ username: { autocomplete: 'username' } }}
        class="single"
      />
      <p>
        <Link to="/login">Back to signing in</Link>
      </p>
    </div>
  );
  return { title: 'Forgot your password?', content };
}
