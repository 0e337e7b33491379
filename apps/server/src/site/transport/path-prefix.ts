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
