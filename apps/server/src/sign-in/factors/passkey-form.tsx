import { useScreen } from '@rolebook/web';
import type { ComponentChildren, VNode } from 'preact';

interface Props {
  ceremony: 'create' | 'get';
  /** Where the browser's answer goes. Its options come from there too, with `/options`. */
  target: string;
  /** Passkeys work at this address only. */
  site?: string;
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
  return (
    <form
      method="post"
      action={prefix + target}
      class={`fields ${className}`}
      data-passkey={ceremony}
      data-options={`${prefix}${target.split('?', 1)[0]}/options`}
      data-site={site}
      hidden
    >
      <input type="hidden" name="credential" />
      {children}
      <div class="submit">
        <button class={ceremony === 'create' ? 'primary' : undefined}>{label}</button>
      </div>
      <p class="error wide" role="alert" />
    </form>
  );
}

export function AddPasskeyForm({ ownerId, site }: { ownerId: number; site?: string }): VNode {
  return (
    <PasskeyForm
      ceremony="create"
      target={`/users/${ownerId}/passkeys`}
      site={site}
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
  );
}
