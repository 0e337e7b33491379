import { isMap, isSeq } from 'yaml';
import { type ListName, LISTS } from '../model/document.js';
import { type ParsedYaml, parseYaml } from './parse-yaml.js';
import type { Places } from './places.js';
import { ValueReader } from './value-reader.js';

export interface ReadDocument {
  input: unknown;
  places: Places;
  /** The list whose end could be missing with no sign of it. */
  mayBeCutOff?: ListName;
}

export async function readDocument(file: string, text: string): Promise<ReadDocument> {
  const yaml = await parseYaml(file, text);
  const reader = new ValueReader(file, yaml, isJson(text));
  return { input: reader.read(), places: reader.places, mayBeCutOff: openList(yaml) };
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function openList({ document: { contents }, hasEndMark }: ParsedYaml): ListName | undefined {
  const last = isMap(contents) ? contents.items.at(-1) : undefined;
  if (hasEndMark || !last || !isSeq(last.value) || last.value.flow) return undefined;
  return LISTS.find((name) => name === String(last.key));
}
