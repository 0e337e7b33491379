import { HttpStatus, Injectable } from '@nestjs/common';
import { Settings } from '@rolebook/settings';
import { HttpRefusal } from './http-refusal.js';
import type { Request } from './request.js';
import { TrustedProxies } from './trusted-proxies.js';

const HOST = /^(\[[\da-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?$/i;
const PREFIX = /^(?:\/[\w.~%-]+)*$/;
const DEFAULT_PORTS: Record<string, string> = { http: '80', https: '443' };

/** Works out the URL of the API's root as the client sees it, with no trailing slash. */
@Injectable()
export class BaseUrl {
  private readonly proxies: TrustedProxies;
  private lastValid?: string;

  constructor(private readonly settings: Settings) {
    this.proxies = new TrustedProxies(settings.trustedProxies);
  }

  of(request: Request): string {
    if (this.settings.publicUrl) return this.settings.publicUrl;
    const forwarded = (name: string): string | undefined =>
      this.proxies.forwarded(request.raw, name);
    const scheme = forwarded('proto')?.toLowerCase() ?? 'http';
    const [, host, hostPort] = HOST.exec(forwarded('host') ?? request.headers.host ?? '') ?? [];
    const port = forwarded('port') ?? hostPort ?? '';
    const prefix = forwarded('prefix')?.replace(/\/+$/, '') ?? '';
    const base = `${scheme}://${host}${port && port !== DEFAULT_PORTS[scheme] ? `:${port}` : ''}${prefix}`;
    if (
      !host ||
      !Object.hasOwn(DEFAULT_PORTS, scheme) ||
      !/^\d{0,5}$/.test(port) ||
      !PREFIX.test(prefix) ||
      (base !== this.lastValid && !URL.canParse(base))
    ) {
      throw new HttpRefusal(HttpStatus.BAD_REQUEST, { code: 'invalid-host' });
    }
    return (this.lastValid = base);
  }
}
