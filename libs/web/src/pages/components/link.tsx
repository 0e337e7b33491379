import type { ComponentChildren, VNode } from 'preact';
import { useScreen } from './screen.js';

interface Props {
  /** A path of the API. Without one, the caller may not go there, and sees only the text. */
  to: string | undefined;
  class?: string;
  rel?: string;
  lang?: string;
  current?: boolean;
  children: ComponentChildren;
}

export function Link({ to, current, children, ...rest }: Props): VNode {
  const { prefix } = useScreen();
  if (to === undefined) return <span class={rest.class}>{children}</span>;
  return (
    <a href={prefix + to} aria-current={current ? 'page' : undefined} {...rest}>
      {children}
    </a>
  );
}
