import { Injectable } from '@nestjs/common';
import { codeInput } from '@rolebook/credentials';
import type { UserDetails } from '@rolebook/directory';
import { fieldsOf } from '@rolebook/hypermedia';
import { ActionForm, Link, type SignInQuery, Slot, type View, withNext } from '@rolebook/web';
import { z } from 'zod';
import { LoginDestinations } from './login-destinations.js';

export const loginForm = z.strictObject({
  username: z.string().meta({ title: 'Username' }),
  password: z.string().meta({ title: 'Password', format: 'password' }),
});

/** Other ways in, below the form. `user` has given their password, and needs a second factor. */
@Injectable()
export class LoginOptions extends Slot<[query: SignInQuery, user?: UserDetails]> {}

@Injectable()
export class LoginPage {
  constructor(
    private readonly options: LoginOptions,
    private readonly destinations: LoginDestinations,
  ) {}

  async askForPassword(query: SignInQuery): Promise<View> {
    const destination = await this.destinations.titleOf(query.next);
    const content = (
      <div class="card login" data-sign-in>
        <h1>Sign in</h1>
        {destination && <p class="subtitle">to go on to {destination}</p>}
        <ActionForm
          action={{
            title: 'Sign in',
            method: 'POST',
            target: withNext('/login', query),
            fields: fieldsOf(loginForm),
          }}
          wording={{
            username: { autocomplete: 'username', hint: 'Or your email address.' },
            password: { autocomplete: 'current-password' },
          }}
          class="single"
        />
        {await this.options.render(query)}
      </div>
    );
    return { title: 'Sign in', content, leavesSite: destination !== undefined };
  }

  async askForSecondFactor(query: SignInQuery, user: UserDetails): Promise<View> {
    const destination = await this.destinations.titleOf(query.next);
    const content = (
      <div class="card login" data-sign-in>
        <h1>Confirm that it is you</h1>
        <ActionForm
          action={{
            title: 'Verify',
            method: 'POST',
            target: withNext('/login/verify', query),
            fields: fieldsOf(codeInput),
          }}
          wording={{
            code: {
              autocomplete: 'one-time-code',
              autofocus: true,
              hint: 'From your authenticator app, or one of your recovery codes.',
            },
          }}
          class="single"
        />
        {await this.options.render(query, user)}
        <p class="hint">Lost every way in? Ask an admin to remove your second factors.</p>
        <p>
          <Link to={withNext('/login', query)}>Back to signing in</Link>
        </p>
      </div>
    );
    return { title: 'Confirm that it is you', content, leavesSite: destination !== undefined };
  }
}
