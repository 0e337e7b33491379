import type { Links, Totals } from './resource.js';

type Parameters = Record<string, string | number | undefined>;

interface Neighbours {
  next?: Parameters;
  prev?: Parameters;
  totals?: Totals;
}

const PAGING_RELS = ['first', 'prev', 'next', 'last'];

export function withQuery(path: string, parameters: Parameters): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(parameters)) {
    if (value !== undefined) query.append(name, String(value));
  }
  return query.size > 0 ? `${path}?${query.toString()}` : path;
}

/** `query` is what the client sent, so that every link keeps its filters, size and order. */
export function pagingLinks(
  path: string,
  query: Parameters,
  { next, prev, totals }: Neighbours,
): Links {
  const to = (step: Parameters): string =>
    withQuery(path, Object.assign({}, query, { cursor: undefined }, step));
  return {
    self: withQuery(path, query),
    first: to({ page: totals && 0 }),
    prev: prev && to(prev),
    next: next && to(next),
    last: totals && to({ page: Math.max(0, totals.totalPages - 1) }),
  };
}

export function linkHeader(links: Links, base: string): string {
  return PAGING_RELS.filter((rel) => links[rel])
    .map((rel) => `<${base}${links[rel]}>; rel="${rel}"`)
    .join(', ');
}
