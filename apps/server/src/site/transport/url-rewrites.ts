import type { IncomingMessage } from 'node:http';

/** Lets a proxy pass on the path prefix of `PUBLIC_URL`, or strip it: both work. */
export class PathPrefix {
  private prefix: string;

  constructor(publicUrl: string | undefined) {
    this.prefix = publicUrl ? new URL(publicUrl).pathname.replace(/\/$/, '') : '';
  }

  /** A prefix such as `/auth` cannot be told from the routes below it; the proxy must strip it. */
  noteRoute(path: string): void {
    if (this.startsWithPrefix(path)) this.prefix = '';
  }

  strip(url: string): string {
    if (!this.prefix || !this.startsWithPrefix(url)) return url;
    const rest = url.slice(this.prefix.length);
    return rest.startsWith('/') ? rest : `/${rest}`;
  }

  private startsWithPrefix(url: string): boolean {
    return url.startsWith(this.prefix) && ['', '/', '?'].includes(url.charAt(this.prefix.length));
  }
}

/**
 * An HTML form can only POST and sets no header, so it puts the method and the version that it
 * means into its URL. Returns the URL without them, after moving them to where they belong.
 */
export function applyFormOverrides(request: IncomingMessage, url: string): string {
  if (request.method !== 'POST' || !url.includes('_method=')) return url;
  const [path = '', search] = url.split('?', 2);
  const query = new URLSearchParams(search);
  const method = query.get('_method');
  if (method !== 'PUT' && method !== 'PATCH' && method !== 'DELETE') return url;
  request.method = method;
  const version = query.get('_version');
  if (version) request.headers['if-match'] = `"${version}"`;
  query.delete('_method');
  query.delete('_version');
  return query.size > 0 ? `${path}?${query.toString()}` : path;
}
