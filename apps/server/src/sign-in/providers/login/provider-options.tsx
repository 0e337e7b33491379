import { Injectable } from '@nestjs/common';
import type { UserDetails } from '@rolebook/directory';
import { IdentitiesService, type Provider } from '@rolebook/providers';
import { Link, type SignInQuery, useText, withNext } from '@rolebook/web';
import type { VNode } from 'preact';
import { LoginOption } from '../../login/login.page.js';
import { loginPathOf } from '../provider-paths.js';

/** The providers' buttons on the sign-in page. */
@Injectable()
export class ProviderOptions {
  constructor(private readonly identities: IdentitiesService) {}

  @LoginOption(5)
  async buttons(query: SignInQuery, user?: UserDetails): Promise<VNode | null> {
    const providers = user ? [] : await this.identities.offered();
    return providers.length > 0 ? <Buttons providers={providers} query={query} /> : null;
  }
}

/** Links, since the page's `form-action` policy would stop a form's redirect to another site. */
function Buttons({ providers, query }: { providers: Provider[]; query: SignInQuery }): VNode {
  const t = useText();
  return (
    <div class="providers below-list">
      {providers.map(({ name, title }) => (
        <Link key={name} to={withNext(loginPathOf(name), query)} class="button">
          {t('Sign in with {provider}', { provider: title })}
        </Link>
      ))}
    </div>
  );
}
