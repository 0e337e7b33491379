import { Resource } from '../resource.js';

type Render = (resource: Resource, base: string) => object;

/**
 * Makes a function that copies a resource's data, with each resource inside it rendered. Those
 * are often shared by many responses, and never change, so their rendering is kept with them.
 */
export function dataRenderer(
  render: Render,
): (resource: Resource, base: string) => Record<string, unknown> {
  const known = new WeakMap<Resource, { base: string; json: object }>();
  const rendered = (value: unknown, base: string): unknown => {
    if (Array.isArray(value)) return value.map((item) => rendered(item, base));
    if (!(value instanceof Resource)) return value;
    let last = known.get(value);
    if (last?.base !== base) known.set(value, (last = { base, json: render(value, base) }));
    return last.json;
  };
  return (resource, base) => {
    const data: Record<string, unknown> = {};
    const source = resource.data as Record<string, unknown>;
    for (const name in source) data[name] = rendered(source[name], base);
    return data;
  };
}
