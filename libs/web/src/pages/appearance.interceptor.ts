import {
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
} from '@nestjs/common';
import { AppearanceCache } from '@rolebook/appearance';
import { negotiate } from '@rolebook/hypermedia';
import { from, type Observable, switchMap } from 'rxjs';
import type { Request } from '../http/request.js';

/** Brings the appearance up to date before a page is made, since another instance may have changed it. */
@Injectable()
export class AppearanceInterceptor implements NestInterceptor {
  constructor(private readonly appearance: AppearanceCache) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const { headers, user } = context.getArgByIndex<Request>(0);
    if (negotiate(headers.accept) !== 'html') return next.handle();
    // A page that needs no database is still shown while that is down.
    return from(this.appearance.current(user?.catalog).catch(() => undefined)).pipe(
      switchMap(() => next.handle()),
    );
  }
}
