import { Injectable } from '@nestjs/common';
import type { Application } from '@rolebook/applications';
import { enforce, policy, type UserDetails } from '@rolebook/directory';
import { BadQuery, isSafeMethod, refuseUnknownParameters, type Request } from '@rolebook/web';
import { Callers } from '../../auth/callers.js';
import { ApplicationCheck } from './application-check.js';

const PARAMETERS = ['role', 'permission', 'app', 'redirect'];
export const METHOD_HEADERS = ['x-forwarded-method', 'x-original-method'];

/** Reads what a proxy asks, and puts it to the policy. */
@Injectable()
export class CheckService {
  constructor(
    private readonly callers: Callers,
    private readonly applications: ApplicationCheck,
  ) {}

  /**
   * Returns the caller if the check allows them. The answer must depend only on headers that are
   * in `CheckRoute`'s cache key.
   */
  async check(request: Request): Promise<{ user: UserDetails; application?: Application }> {
    const app = applicationIn(request);
    const application = app ? await this.applications.find(app) : undefined;
    const user = await (application
      ? this.applications.admit(application, request)
      : this.callers.identify(request));
    refuseUnknownParameters(request, PARAMETERS);
    enforce(policy.beEnrolled(user));
    enforce(policy.holdAll(user, namesIn(request, 'role'), namesIn(request, 'permission')));
    if (asksAboutWrite(request)) enforce(policy.write(user));
    return { user, application };
  }
}

/** A proxy sets one header and may pass on the visitor's other, so a write in either counts. */
function asksAboutWrite({ headers }: Request): boolean {
  return METHOD_HEADERS.some((name) => {
    const method = headers[name];
    return typeof method === 'string' && !isSafeMethod(method);
  });
}

function applicationIn(request: Request): string | undefined {
  const [name, other] = namesIn(request, 'app');
  if (other) throw new BadQuery([{ field: 'app', reason: { code: 'repeated-parameter' } }]);
  const { redirect } = request.query;
  if (redirect !== undefined && !(name && (redirect === 'true' || redirect === 'false'))) {
    throw new BadQuery([{ field: 'redirect', reason: { code: 'invalid-redirect-flag' } }]);
  }
  return name;
}

/** An empty name is refused, since it is what an unset variable in a proxy's config gives. */
function namesIn({ query }: Request, field: string): string[] {
  const value = query[field] ?? [];
  const names = typeof value === 'string' ? [value] : value;
  if (names.includes('')) throw new BadQuery([{ field, reason: { code: 'empty-value' } }]);
  return names;
}
