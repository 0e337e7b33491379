import { Injectable } from '@nestjs/common';
import { Settings, SiteAddress } from '@rolebook/settings';
import { type Request, TrustedProxies, type Visit } from '@rolebook/web';

const LOCAL_HOST = /^(?:(?:.+\.)?localhost|127(?:\.\d+){3}|\[::1\])$/;
const FORWARDED = ['for', 'host', 'proto'];

/** Compares the settings with the way in which a request arrived, and says what will not work. */
@Injectable()
export class SetupWarnings {
  private readonly proxies: TrustedProxies;

  constructor(
    private readonly settings: Settings,
    private readonly site: SiteAddress,
  ) {
    this.proxies = new TrustedProxies(settings.trustedProxies);
  }

  /** An established installation is taken to have chosen plain HTTP. */
  about({ base, request }: Visit, isEstablished: boolean): string[] {
    const { publicUrl } = this.settings;
    const warnings = [
      publicUrl ? otherAddress(publicUrl, request) : this.missingAddress(base),
      this.untrustedProxy(request) ?? silentProxy(base, request),
      isEstablished ? undefined : plainHttp(base),
    ];
    return warnings.filter((warning) => warning !== undefined);
  }

  private missingAddress(base: string): string | undefined {
    if (this.site.url && isLocal(base)) return undefined;
    const effect = this.site.url
      ? `lead to ${this.site.url}, which other machines cannot reach`
      : 'do not work';
    return `PUBLIC_URL is not set, so invitations, passkeys and sign-ins to applications ${effect}. Set it to the address at which people reach Rolebook. You are using ${base}.`;
  }

  private untrustedProxy(request: Request): string | undefined {
    const { raw } = request;
    const sent = forwardedIn(request);
    if (sent.length === 0 || sent.some((name) => this.proxies.forwarded(raw, name)))
      return undefined;
    const address = raw.socket.remoteAddress?.replace(/^::ffff:/, '');
    return `A proxy at ${address} sends X-Forwarded headers, but TRUST_PROXY does not list it. Everyone seems to come from that address, so one person's wrong passwords can lock out all the others. If the proxy is yours, add ${address} to TRUST_PROXY.`;
  }
}

function otherAddress(publicUrl: string, request: Request): string | undefined {
  const { protocol, host, hostname } = new URL(publicUrl);
  // A proxy may put its own Host in place of the browser's, and may leave out the port.
  const isProxied = forwardedIn(request).length > 0;
  const header = request.headers[isProxied ? 'x-forwarded-host' : 'host'];
  const used = header && URL.parse(`${protocol}//${String(header).split(',', 1)[0]}`);
  if (!used || (isProxied ? used.hostname === hostname : used.host === host)) return undefined;
  return `This request came to ${used.host}, but PUBLIC_URL is ${publicUrl}. Links and sign-ins lead there, and passkeys work only there. Use that address, or correct PUBLIC_URL. If a proxy is in between, have it send X-Forwarded-Host.`;
}

/** Rolebook does not serve HTTPS itself, so a proxy must be in front of it. */
function silentProxy(base: string, { headers }: Request): string | undefined {
  if (!base.startsWith('https:') || headers['x-forwarded-for']) return undefined;
  return "This request has no X-Forwarded-For header. Have your proxy send it, and list the proxy in TRUST_PROXY. Otherwise one person's wrong passwords can lock out all the others.";
}

function plainHttp(base: string): string | undefined {
  if (base.startsWith('https:') || isLocal(base)) return undefined;
  return `${base} uses plain HTTP. Passwords cross the network unencrypted, and passkeys do not work. Put Rolebook behind a proxy with HTTPS, and set PUBLIC_URL to its https address.`;
}

function forwardedIn({ headers }: Request): string[] {
  return FORWARDED.filter((name) => headers[`x-forwarded-${name}`]);
}

function isLocal(url: string): boolean {
  return LOCAL_HOST.test(new URL(url).hostname);
}
