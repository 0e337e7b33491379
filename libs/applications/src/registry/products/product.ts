/** What an OpenID Connect client is set up with. */
export interface ClientSettings {
  issuer: string;
  discovery: string;
  authorization: string;
  token: string;
  userinfo: string;
  logout: string;
  clientId: string;
  secret: string;
}

/** One thing to do in the product. In its `text`, backticks mark code. */
export interface SetupStep {
  text: string;
  /** A command, or a part of a file. */
  code?: [language: string, text: string];
  /** What to enter in the product's own form, by its labels. */
  values?: Record<string, string>;
}

/**
 * Software that Rolebook knows how to set up. To add one, put it in `PRODUCTS` and renew
 * `docs/products.md` as `test/products.spec.ts` describes. Each `url` has no final slash.
 */
export interface Product {
  /** Stored with each application, so it never changes. */
  name: string;
  title: string;
  exampleUrl: string;
  /** What the steps were run with. Without it, they are marked as untested. */
  testedWith?: string;
  redirectUris(url: string): string[];
  postLogoutRedirectUris?(url: string): string[];
  backchannelLogoutUri?(url: string): string;
  steps(url: string, client: ClientSettings): SetupStep[];
  notes: string[];
}

/** The address that a product's paths are added to: no query, fragment or final slash. */
export function productUrl(address: string): string {
  const { origin, pathname } = new URL(address);
  return origin + pathname.replace(/\/+$/, '');
}
