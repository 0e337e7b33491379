import { Resource } from '../resource.js';

/** A copy of the resource's data, with each resource inside it rendered. */
export function dataOf(
  resource: Resource,
  render: (nested: Resource) => object,
): Record<string, unknown> {
  const rendered = (value: unknown): unknown => (value instanceof Resource ? render(value) : value);
  const data: Record<string, unknown> = { ...resource.data };
  for (const name in data) {
    const value = data[name];
    if (typeof value === 'object')
      data[name] = Array.isArray(value) ? value.map(rendered) : rendered(value);
  }
  return data;
}
