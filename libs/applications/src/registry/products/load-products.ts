import type { Product } from './product.js';

/** In the order of their titles. Only an admin's work on applications needs them. */
export async function loadProducts(): Promise<Product[]> {
  const { PRODUCTS } = await import('./products.js');
  return PRODUCTS.toSorted((a, b) => a.title.localeCompare(b.title, 'en'));
}
