import { Injectable } from '@nestjs/common';
import { ApplicationCatalog } from '@rolebook/applications';
import { codeInput } from '@rolebook/credentials';
import type { UserDetails } from '@rolebook/directory';
import { defineHook, Hooks } from '@rolebook/hooks';
import { fieldsOf, withOverrides } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import {
  ActionForm,
  type AnyView,
  Link,
  returnPathOf,
  type SignInQuery,
  translated,
  useScreen,
  useText,
  withNext,
} from '@rolebook/web';
import type { ComponentChildren, VNode } from 'preact';
import { z } from 'zod';

export const loginForm = z.strictObject({
  username: z.string().meta({ title: translatable('Username') }),
  password: z.string().meta({ title: translatable('Password'), format: 'password' }),
});

/**
 * Marks a method that adds another way to sign in below the form. `user` is given on the page for the
 * second step. `PasskeyOption` is an example.
 */
export const LoginOption = defineHook<
  [query: SignInQuery, user?: UserDetails],
  ComponentChildren | Promise<ComponentChildren>
>();

@Injectable()
export class LoginPage {
  constructor(
    private readonly hooks: Hooks,
    private readonly applications: ApplicationCatalog,
  ) {}

  async askForPassword(query: SignInQuery): Promise<AnyView> {
    const destination = await this.destinationOf(query);
    const options = await this.hooks.call(LoginOption, query);
    return translated((t) => {
      const content = (
        <div class="card login" data-sign-in>
          {' '}
          <h1>{t('Sign in')}</h1>
          {destination && <p class="subtitle">{t('to go on to {destination}', { destination })}</p>}
          <PasswordForm query={query} />
          {options}
        </div>
      );
      return { title: t('Sign in'), content, leavesSite: destination !== undefined };
    });
  }

  async askForSecondFactor(query: SignInQuery, user: UserDetails): Promise<AnyView> {
    const destination = await this.destinationOf(query);
    const options = await this.hooks.call(LoginOption, query, user);
    return translated((t) => {
      const content = (
        <div class="card login" data-sign-in>
          {' '}
          <h1>{t('Confirm that it is you')}</h1>
          <ActionForm
            action={{
              title: translatable('Verify'),
              method: 'POST',
              target: withNext('/login/verify', query),
              fields: fieldsOf(codeInput),
            }}
            wording={{
              code: {
                autocomplete: 'one-time-code',
                autofocus: true,
                hint: t('From your authenticator app, or one of your recovery codes.'),
              },
            }}
            class="single"
          />
          {options}
          <p class="hint">{t('Lost every way in? Ask an admin to remove your second factors.')}</p>
          <p>
            <Link to={withNext('/login', query)}>{t('Back to signing in')}</Link>
          </p>
        </div>
      );
      return { title: t('Confirm that it is you'), content, leavesSite: destination !== undefined };
    }, user);
  }

  /** The title of the application that the sign-in leads on to. Such an address names it as `app`. */
  private async destinationOf({ next }: SignInQuery): Promise<string | undefined> {
    const name = new URLSearchParams(returnPathOf(next).split('?')[1]).get('app');
    return name ? (await this.applications.byName(name))?.title : undefined;
  }
}

function PasswordForm({ query }: { query: SignInQuery }): VNode {
  const t = useText();
  const username = useScreen().notice?.username;
  return (
    <ActionForm
      action={{
        title: translatable('Sign in'),
        method: 'POST',
        target: withNext('/login', query),
        fields: withOverrides(fieldsOf(loginForm), ({ name }) =>
          name === 'username' ? { value: username } : undefined,
        ),
      }}
      wording={{
        username: { autocomplete: 'username', hint: t('Or your email address.') },
        password: { autocomplete: 'current-password', autofocus: Boolean(username) },
      }}
      class="single"
    />
  );
}
