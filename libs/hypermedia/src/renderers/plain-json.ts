import { Collection, type Representable } from '../resource.js';
import { dataWriter, escapeJson, writeList } from './json-text.js';

const writeData = dataWriter(toPlainJson);

export function toPlainJson(subject: Representable, base: string): string {
  if (subject instanceof Collection)
    return writeList(subject.items, (item) => toPlainJson(item, base));
  const root = escapeJson(base);
  let links = '';
  for (const rel in subject.links) {
    const path = subject.links[rel];
    if (path) links += `${links && ','}{"rel":"${rel}","href":"${root}${escapeJson(path)}"}`;
  }
  return `{${writeData(subject, base)}"links":[${links}]}`;
}
