import { forgottenPassword, PASSWORD_LINK_PATH } from '@rolebook/credentials';
import { chosenPassword, type User } from '@rolebook/directory';
import { fieldsOf, withQuery } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import { ActionForm, type AnyView, Link, translated } from '@rolebook/web';

export const FORGOT_PATH = '/login/forgot';

export function choosePasswordView(secret: string, holder: User): AnyView {
  const target = withQuery(PASSWORD_LINK_PATH, { secret });
  return translated((t) => {
    const content = (
      <div class="card login">
        <h1>{t('Choose a password')}</h1>
        <p>
          {t.rich('Your username is {username}.', {
            username: <strong class="name">{holder.username}</strong>,
          })}
        </p>
        <ActionForm
          action={{
            title: translatable('Set password'),
            method: 'POST',
            target,
            fields: fieldsOf(chosenPassword),
          }}
          wording={{ password: { hint: t('At least 8 characters.') } }}
          class="single"
        />
      </div>
    );
    return { title: t('Choose a password'), content };
  }, holder);
}

export function endedLinkView(canMail: boolean): AnyView {
  return translated((t) => {
    const content = (
      <div class="card login">
        <h1>{t('This link no longer works')}</h1>
        <p>
          {t.rich('If you have set your password, <a>sign in</a>.', {
            a: (words) => <Link to="/login">{words}</Link>,
          })}{' '}
          {canMail
            ? t.rich('Otherwise ask <a>for a new link</a>.', {
                a: (words) => <Link to={FORGOT_PATH}>{words}</Link>,
              })
            : t('Otherwise ask your administrator for a new link.')}
        </p>
      </div>
    );
    return { title: t('This link no longer works'), content };
  });
}

export function forgotView(): AnyView {
  const fields = fieldsOf(forgottenPassword);
  return translated((t) => {
    const content = (
      <div class="card login">
        <h1>{t('Forgot your password?')}</h1>
        <ActionForm
          action={{
            title: translatable('Mail me a link'),
            method: 'POST',
            target: FORGOT_PATH,
            fields,
          }}
          wording={{ username: { autocomplete: 'username' } }}
          class="single"
        />
        <p>
          <Link to="/login">{t('Back to signing in')}</Link>
        </p>
      </div>
    );
    return { title: t('Forgot your password?'), content };
  });
}
