import { translatable } from '@rolebook/languages';
import { useScreen, useText } from '@rolebook/web';
import type { ComponentChildren, VNode } from 'preact';

interface Props {
  ceremony: 'create' | 'get';
  /** Where the browser's answer goes. Its options come from there too, with `/options`. */
  target: string;
  /** Passkeys work at this address only. */
  site?: string;
  /** Marked `translatable`. */
  label: string;
  class: string;
  children?: ComponentChildren;
}

/** The one kind of form that needs JavaScript, which also is what reveals it. */
export function PasskeyForm({
  ceremony,
  target,
  site,
  label,
  class: className,
  children,
}: Props): VNode {
  const { prefix } = useScreen();
  const t = useText();
  // For enhance.js. The first two are named for the browser's errors.
  const texts = {
    NotAllowedError: t('No passkey was used.'),
    InvalidStateError: t('This device has a passkey for you already.'),
    wrongSite: site && t('Passkeys work only at {site}. Open this page there.', { site }),
    signedOut: t('Sign in again first.'),
    unsupported: t('Passkeys need HTTPS and a recent browser.'),
  };
  return (
    <form
      method="post"
      action={prefix + target}
      class={`fields ${className}`}
      data-passkey={ceremony}
      data-options={`${prefix}${target.split('?', 1)[0]}/options`}
      data-site={site}
      data-texts={JSON.stringify(texts)}
      hidden
    >
      <input type="hidden" name="credential" />
      {children}
      <div class="submit">
        <button class={ceremony === 'create' ? 'primary' : undefined}>
          {t.lookUp(label).text}
        </button>
      </div>
      <p class="error wide" role="alert" />
    </form>
  );
}

export function AddPasskeyForm({ ownerId, site }: { ownerId: number; site?: string }): VNode {
  const t = useText();

  return (
    <PasskeyForm
      ceremony="create"
      target={`/users/${ownerId}/passkeys`}
      site={site}
      label={translatable('Add passkey')}
      class="single"
    >
      <div class="field">
        <label for="passkey-name">{t('Name of the passkey')}</label>
        <input
          id="passkey-name"
          name="name"
          maxLength={100}
          autocomplete="off"
          aria-describedby="passkey-notes"
        />
        <div id="passkey-notes" class="notes">
          <p class="hint">{t('Your fingerprint, face or PIN signs you in, with no password.')}</p>
        </div>
      </div>
    </PasskeyForm>
  );
}
