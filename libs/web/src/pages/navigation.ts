import { Injectable } from '@nestjs/common';
import { type Actor, type Decision, policy } from '@rolebook/directory';
import type { Links } from '@rolebook/hypermedia';

export interface Section {
  /** The link's name in the API's root. */
  rel: string;
  path: string;
  /** Marked `translatable` if ordinary people see it. */
  label: string;
  /** The outline of its icon, as an SVG path in a box of 20 by 20. */
  icon: string;
  /** The section's place in the menu, lowest first. */
  order: number;
  /** The page is only a form until it gets parameters, so the API's root has no link to it. */
  isForm?: boolean;
  /** By default, it is for anyone signed in. */
  offerTo?(actor: Actor): Decision;
}

/** The links of the API's root, which are also the pages' menu. Each feature adds its own. */
@Injectable()
export class Navigation {
  private sections: readonly Section[] = [];

  add(...sections: Section[]): void {
    this.sections = [...this.sections, ...sections].toSorted((a, b) => a.order - b.order);
  }

  sectionsFor(actor: Actor): Section[] {
    if (!policy.beEnrolled(actor).allowed) return [];
    return this.sections.filter((section) => section.offerTo?.(actor).allowed ?? true);
  }

  linksFor(actor: Actor): Links {
    const links = this.sectionsFor(actor)
      .filter(({ isForm }) => !isForm)
      .map(({ rel, path }) => [rel, path]);
    // These two lead the root's links, wherever they stand in the menu.
    return { self: undefined, me: undefined, ...Object.fromEntries(links) };
  }
}
