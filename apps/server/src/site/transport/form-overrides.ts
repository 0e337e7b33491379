import type { IncomingMessage } from 'node:http';

/**
 * An HTML form can only POST and sets no header, so it puts the method and the version that it
 * means into its URL. Returns the URL without them, after moving them to where they belong.
 */
export function applyFormOverrides(request: IncomingMessage, url: string): string {
  if (request.method !== 'POST' || !url.includes('_method=')) return url;
  const [path = '', search] = url.split('?', 2);
  const query = new URLSearchParams(search);
  const method = query.get('_method');
  if (method !== 'PATCH' && method !== 'DELETE') return url;
  request.method = method;
  const version = query.get('_version');
  if (version) request.headers['if-match'] = `"${version}"`;
  query.delete('_method');
  query.delete('_version');
  return query.size > 0 ? `${path}?${query.toString()}` : path;
}
