import { type Actions, Collection, type Links, type Representable } from '../resource.js';
import { dataWriter, escapeJson, oncePerName, writeList } from './json-text.js';

const writeData = dataWriter(toHal);
const openLink = oncePerName((rel) => `"${rel}":{"href":"`);

type TemplateRenderer = (actions: Actions, base: string) => object;

export function toHal(
  subject: Representable,
  base: string,
  templatesOf?: TemplateRenderer,
): string {
  const data =
    subject instanceof Collection
      ? writePage(subject, base, templatesOf)
      : writeData(subject, base);
  const templates = templatesOf
    ? `,"_templates":${JSON.stringify(templatesOf(subject.actions(), base))}`
    : '';
  return `{${data}"_links":{${writeLinks(subject.links, base)}}${templates}}`;
}

function writePage(
  { rel, items, totals }: Collection,
  base: string,
  templatesOf?: TemplateRenderer,
): string {
  const embedded = writeList(items, (item) => toHal(item, base, templatesOf));
  return `"_embedded":{"${rel}":${embedded}},${totals ? `"page":${JSON.stringify(totals)},` : ''}`;
}

function writeLinks(links: Links, base: string): string {
  const root = escapeJson(base);
  let members = '';
  for (const rel in links) {
    const path = links[rel];
    if (!path) continue;
    const end = path.includes('{') ? '","templated":true}' : '"}';
    members += (members && ',') + openLink(rel) + root + escapeJson(path) + end;
  }
  return members;
}
