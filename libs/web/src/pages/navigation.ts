import { Injectable } from '@nestjs/common';
import { type Actor, type Decision, policy } from '@rolebook/directory';
import type { Links } from '@rolebook/hypermedia';

interface RootLink {
  /** The link's name in the API's root. */
  rel: string;
  path: string;
  /** Its place in the root and in the menu, lowest first. */
  order: number;
  /** The page is only a form until it gets parameters, so the API's root has no link to it. */
  isForm?: boolean;
  /** By default, it is for anyone signed in. */
  offerTo?(actor: Actor): Decision;
}

/** A link that has a page, and so an item in the menu. */
export interface Section extends RootLink {
  /** Marked `translatable` if ordinary people see it. */
  label: string;
  /** The outline of its icon, as an SVG path in a box of 20 by 20. */
  icon: string;
}

/** The links of the API's root, which are also the pages' menu. Each feature adds its own. */
@Injectable()
export class Navigation {
  private links: readonly (RootLink | Section)[] = [];

  add(...links: (RootLink | Section)[]): void {
    this.links = [...this.links, ...links].toSorted((a, b) => a.order - b.order);
  }

  sectionsFor(actor: Actor): Section[] {
    return this.offeredTo(actor).filter((link) => 'label' in link);
  }

  linksFor(actor: Actor): Links {
    const links = this.offeredTo(actor)
      .filter(({ isForm }) => !isForm)
      .map(({ rel, path }) => [rel, path]);
    // These two lead the root's links, wherever they stand in the menu.
    return { self: undefined, me: undefined, ...Object.fromEntries(links) };
  }

  private offeredTo(actor: Actor): (RootLink | Section)[] {
    if (!policy.beEnrolled(actor).allowed) return [];
    return this.links.filter((link) => link.offerTo?.(actor).allowed ?? true);
  }
}
