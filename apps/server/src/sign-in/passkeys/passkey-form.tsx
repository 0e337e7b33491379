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
