import { Collection, type Representable } from '../resource.js';
import { dataRenderer } from './nested.js';

const dataOf = dataRenderer(toPlainJson);

export function toPlainJson(subject: Representable, base: string): object {
  if (subject instanceof Collection) return subject.items.map((item) => toPlainJson(item, base));
  const links = [];
  for (const rel in subject.links) {
    const path = subject.links[rel];
    if (path) links.push({ rel, href: base + path });
  }
  const json = dataOf(subject, base);
  json.links = links;
  return json;
}
