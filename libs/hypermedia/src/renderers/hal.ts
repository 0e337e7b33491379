import { type Actions, Collection, type Links, type Representable } from '../resource.js';
import { dataRenderer } from './nested.js';

const dataOf = dataRenderer(toHal);

type TemplateRenderer = (actions: Actions, base: string) => object | undefined;

export function toHal(
  subject: Representable,
  base: string,
  templatesOf?: TemplateRenderer,
): object {
  const hal: Record<string, unknown> =
    subject instanceof Collection
      ? {
          _embedded: { [subject.rel]: subject.items.map((item) => toHal(item, base, templatesOf)) },
          page: subject.totals,
        }
      : dataOf(subject, base);
  hal._links = halLinks(subject.links, base);
  if (templatesOf) hal._templates = templatesOf(subject.actions(), base);
  return hal;
}

function halLinks(links: Links, base: string): object {
  const hal: Record<string, object> = {};
  for (const rel in links) {
    const path = links[rel];
    if (!path) continue;
    hal[rel] = path.includes('{') ? { href: base + path, templated: true } : { href: base + path };
  }
  return hal;
}
