import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '@rolebook/directory';
import type { Application } from './application.entity.js';
import { loadProducts } from './products/load-products.js';
import { type Product, productUrl } from './products/product.js';

const URI_LISTS = ['redirectUris', 'postLogoutRedirectUris'] as const;

export async function requireProduct(name: string): Promise<Product> {
  const products = await loadProducts();
  const product = products.find((candidate) => candidate.name === name);
  if (product) return product;
  const values = products.map((known) => known.name);
  throw Refusal.invalid('product', { code: 'not-one-of', values });
}

/** The product's own name, or for a second one of it `grafana-2`, and so on. */
export function freeName(name: string, others: readonly Application[]): string {
  const taken = new Set(others.flatMap((other) => [other.name, other.clientId]));
  let candidate = name;
  for (let n = 2; taken.has(candidate); n++) candidate = `${name}-${n}`;
  return candidate;
}

/**
 * Fills in the URIs of the application's product, and lets them follow a new address. A field that
 * an admin has made different is left alone.
 */
export async function withProductUris(
  before: Application,
  after: Application,
): Promise<Application> {
  if (!after.product) return after;
  const isNewProduct = after.product !== before.product;
  if (isNewProduct) await requireProduct(after.product);
  if (!after.url) {
    if (isNewProduct) throw Refusal.invalid('url', { code: 'value-required' });
    return after;
  }
  const products = await loadProducts();
  const filled = { ...after };
  for (const list of URI_LISTS) {
    const urisOf = ({ product, url }: Application): string[] =>
      (url && products.find(({ name }) => name === product)?.[list]?.(productUrl(url))) || [];
    if (isDeepStrictEqual(after[list], urisOf(before))) filled[list] = urisOf(after);
  }
  const logoutUriOf = ({ product, url }: Application): string | null =>
    (url &&
      products.find(({ name }) => name === product)?.backchannelLogoutUri?.(productUrl(url))) ||
    null;
  if (after.backchannelLogoutUri === logoutUriOf(before))
    filled.backchannelLogoutUri = logoutUriOf(after);
  return filled;
}
