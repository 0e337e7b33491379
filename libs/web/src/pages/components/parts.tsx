import type { ComponentChildren, VNode } from 'preact';
import { useText } from './language.js';
import { Link } from './link.js';

interface Children {
  children?: ComponentChildren;
}

interface HeadingProps extends Children {
  title: string;
  subtitle?: ComponentChildren;
  parent?: [label: string, to: string | undefined, lang?: 'en'];
}

/** The children are the page's main buttons. */
export function Heading({ title, subtitle, parent, children }: HeadingProps): VNode {
  return (
    <div class="heading">
      <div>
        {parent?.[1] && (
          <Link to={parent[1]} class="parent" lang={parent[2]}>
            ‹ {parent[0]}
          </Link>
        )}
        <h1>{title}</h1>
        {subtitle && <p class="subtitle">{subtitle}</p>}
      </div>
      <div class="buttons">{children}</div>
    </div>
  );
}

interface CardProps extends Children {
  title: string;
  more?: [label: string, to: string | undefined];
}

export function Card({ title, more, children }: CardProps): VNode {
  return (
    <section class="card">
      <div class="card-title">
        <h2>{title}</h2>
        {more?.[1] && <Link to={more[1]}>{more[0]}</Link>}
      </div>
      {children}
    </section>
  );
}

export function Empty({ children }: Children): VNode {
  return <p class="empty">{children}</p>;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** A row of labels. Of many, it shows the first few and counts the rest. */
export function Tags({ children, limit = 6 }: { children: VNode[]; limit?: number }): VNode {
  const t = useText();

  return (
    <span class="tags">
      {children.slice(0, limit)}
      {children.length > limit && (
        <span class="hint">
          {t('and {count, number} more', { count: children.length - limit })}
        </span>
      )}
    </span>
  );
}

/** A list of names as text, cut short after `limit`. */
export function listed(names: readonly string[], limit = 12): string {
  const shown = names.slice(0, limit).join(', ');
  return names.length > limit
    ? `${shown} and ${(names.length - limit).toLocaleString('en')} more`
    : shown;
}

export type Fact = [label: string, value: ComponentChildren];

/** Leaves out those that have no value. */
export function Facts({ facts }: { facts: readonly Fact[] }): VNode {
  return (
    <dl class="facts">
      {facts.map(
        ([label, value], n) =>
          value && (
            <div key={n}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
