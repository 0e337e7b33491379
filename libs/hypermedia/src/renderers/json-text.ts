// JSON is put together as text, so that the parts which many responses share are written only once.
import { Resource } from '../resource.js';

// oxlint-disable-next-line no-control-regex
const NEEDS_ESCAPE = /["\\\x00-\x1f\ud800-\udfff]/;

type Render = (resource: Resource, base: string) => string;

/** What stands between the quotes of a JSON string. */
export function escapeJson(text: string): string {
  return NEEDS_ESCAPE.test(text) ? JSON.stringify(text).slice(1, -1) : text;
}

/** Writes the text for each name once. The names must come from the code, since all are kept. */
export function oncePerName(write: (name: string) => string): (name: string) => string {
  const texts = new Map<string, string>();
  return (name) => {
    let text = texts.get(name);
    if (text === undefined) texts.set(name, (text = flatten(write(name))));
    return text;
  };
}

const labelOf = oncePerName((name) => `"${name}":`);

/**
 * Makes a function that writes a resource's data as members, each followed by a comma. Resources
 * inside it never change, so their text is kept with them.
 */
export function dataWriter(render: Render): Render {
  const known = new WeakMap<Resource, { base: string; json: string }>();
  const write = (value: unknown, base: string): string => {
    if (typeof value === 'string') return `"${escapeJson(value)}"`;
    if (typeof value === 'boolean' || value === null) return String(value);
    if (Array.isArray(value)) return writeList(value, (item) => write(item, base));
    if (!(value instanceof Resource)) return JSON.stringify(value);
    let last = known.get(value);
    if (last?.base !== base)
      known.set(value, (last = { base, json: flatten(render(value, base)) }));
    return last.json;
  };
  return (resource, base) => {
    const data = resource.data as Record<string, unknown>;
    let members = '';
    for (const name in data) {
      const value = data[name];
      if (value !== undefined) members += `${labelOf(name)}${write(value, base)},`;
    }
    return members;
  };
}

export function writeList<T>(items: readonly T[], write: (item: T) => string): string {
  let list = '';
  for (const item of items) list += list ? `,${write(item)}` : write(item);
  return `[${list}]`;
}

/** V8 keeps joined text as a tree of its pieces, and would walk that in every response. */
function flatten(text: string): string {
  return Buffer.from(text).toString();
}
