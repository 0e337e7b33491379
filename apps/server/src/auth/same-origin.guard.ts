import { type CanActivate, type ExecutionContext, HttpStatus, Injectable } from '@nestjs/common';
import { BaseUrl, HttpRefusal, isSafeMethod, type Request } from '@rolebook/web';

/**
 * Refuses writes that a page of another origin makes a browser send. It goes by headers that
 * only browsers set, and so covers Basic credentials, which browsers resend just like cookies.
 */
@Injectable()
export class SameOriginGuard implements CanActivate {
  constructor(private readonly baseUrl: BaseUrl) {}

  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<Request>();
    if (isSafeMethod(request.method) || this.isSameOrigin(request)) return true;
    throw new HttpRefusal(HttpStatus.FORBIDDEN, { code: 'cross-site-request' });
  }

  private isSameOrigin(request: Request): boolean {
    const { 'sec-fetch-site': site, origin, referer } = request.headers;
    if (site !== undefined) return site === 'same-origin' || site === 'none';
    // Browsers send Sec-Fetch-Site only to HTTPS and localhost.
    const source = origin ?? referer;
    return (
      source === undefined ||
      URL.parse(source)?.origin === URL.parse(this.baseUrl.of(request))?.origin
    );
  }
}
