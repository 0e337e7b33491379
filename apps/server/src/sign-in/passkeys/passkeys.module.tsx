import { Module } from '@nestjs/common';
import { PasskeyVerifier } from '@rolebook/credentials';
import { SiteAddress } from '@rolebook/settings';
import { withNext } from '@rolebook/web';
import { FactorsModule } from '../factors/factors.module.js';
import { FactorOptions } from '../factors/factors.page.js';
import { LoginModule } from '../login/login.module.js';
import { LoginOptions } from '../login/login.page.js';
import { PasskeyForm } from './passkey-form.js';
import { PasskeyLoginController } from './passkey-login.controller.js';
import { PasskeysController } from './passkeys.controller.js';

@Module({
  imports: [FactorsModule, LoginModule],
  controllers: [PasskeyLoginController, PasskeysController],
})
export class PasskeysModule {
  constructor(
    site: SiteAddress,
    passkeys: PasskeyVerifier,
    login: LoginOptions,
    factors: FactorOptions,
  ) {
    login.add(10, async (query, user) => {
      if (!site.url || (user && !(await passkeys.isAvailableTo(user)))) return null;
      const [path, label] = user
        ? ['/login/verify/passkey', 'Use a passkey']
        : ['/login/passkey', 'Sign in with a passkey'];
      return (
        <PasskeyForm
          ceremony="get"
          target={withNext(path, query)}
          site={site.url}
          label={label}
          class="single below"
        />
      );
    });
    factors.add(10, (owner) => (
      <PasskeyForm
        ceremony="create"
        target={`/users/${owner.id}/passkeys`}
        site={site.url}
        label="Add passkey"
        class="single"
      >
        <div class="field">
          <label for="passkey-name">Name of the passkey</label>
          <input
            id="passkey-name"
            name="name"
            maxLength={100}
            autocomplete="off"
            aria-describedby="passkey-notes"
          />
          <div id="passkey-notes" class="notes">
            <p class="hint">Your fingerprint, face or PIN signs you in, with no password.</p>
          </div>
        </div>
      </PasskeyForm>
    ));
  }
}
