import { Injectable } from '@nestjs/common';
import { PasskeyVerifier } from '@rolebook/credentials';
import type { UserDetails } from '@rolebook/directory';
import { translatable } from '@rolebook/languages';
import { SiteAddress } from '@rolebook/settings';
import { type SignInQuery, withNext } from '@rolebook/web';
import type { VNode } from 'preact';
import { PasskeyForm } from '../factors/passkey-form.js';
import { LoginOption } from '../login/login.page.js';

/** The button for a passkey on the sign-in pages. */
@Injectable()
export class PasskeyOption {
  constructor(
    private readonly site: SiteAddress,
    private readonly passkeys: PasskeyVerifier,
  ) {}

  @LoginOption(10)
  async button(query: SignInQuery, user?: UserDetails): Promise<VNode | null> {
    if (!this.site.url || (user && !(await this.passkeys.isAvailableTo(user)))) return null;
    const [path, label] = user
      ? ['/login/verify/passkey', translatable('Use a passkey')]
      : ['/login/passkey', translatable('Sign in with a passkey')];
    return (
      <PasskeyForm
        ceremony="get"
        target={withNext(path, query)}
        site={this.site.url}
        label={label}
        class="single below"
      />
    );
  }
}
