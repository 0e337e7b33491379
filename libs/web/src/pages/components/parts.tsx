import type { ComponentChildren, VNode } from 'preact';
import { Link } from './link.js';

interface Children {
  children?: ComponentChildren;
}

interface HeadingProps extends Children {
  title: string;
  subtitle?: ComponentChildren;
  parent?: [label: string, to: string | undefined];
}

/** Its children are the page's main buttons. */
export function Heading({ title, subtitle, parent, children }: HeadingProps): VNode {
  return (
    <div class="heading">
      <div>
        {parent?.[1] && (
          <Link to={parent[1]} class="parent">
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

/** The pages show every time in UTC, and say so. */
export function Time({ iso, dateOnly }: { iso: string; dateOnly?: boolean }): VNode {
  return <time dateTime={iso}>{dateOnly ? iso.slice(0, 10) : readableTime(iso)}</time>;
}

export function readableTime(iso: string): string {
  return `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
