import {
  type CallHandler,
  Catch,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
} from '@nestjs/common';
import { Refusal } from '@rolebook/directory';
import { type Document, errorResponse, MEDIA_TYPE, ScimError, type ScimType } from '@rolebook/scim';
import { type Problem, ProblemFilter, type Request } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { type Observable, tap } from 'rxjs';

const HEADERS = { 'content-type': `${MEDIA_TYPE}; charset=utf-8`, 'cache-control': 'no-store' };

@Injectable()
export class ScimResponses implements NestInterceptor<Document | undefined> {
  intercept(
    context: ExecutionContext,
    next: CallHandler<Document | undefined>,
  ): Observable<unknown> {
    const reply = context.getArgByIndex<FastifyReply>(1);
    return next.handle().pipe(tap((document) => void (document && reply.headers(HEADERS))));
  }
}

/** The directory's fields, by SCIM's names for them. */
const FIELDS: Record<string, string> = {
  username: 'userName',
  firstName: 'name.givenName',
  lastName: 'name.familyName',
  email: 'emails',
  emailType: 'emails.type',
  mobile: 'phoneNumbers',
  name: 'displayName',
};

const NO_TOKEN: Problem = {
  status: 401,
  detail: 'Send a Bearer token whose owner has users:provision.',
  headers: { 'www-authenticate': 'Bearer realm="rolebook"' },
};

@Catch()
@Injectable()
export class ScimErrors extends ProblemFilter {
  override answer(error: unknown, request: Request, reply: FastifyReply): void {
    if (error instanceof ScimError)
      sendError(reply, { status: 400, detail: error.message }, error.scimType);
    else super.answer(error, request, reply);
  }

  protected override send(problem: Problem, { user }: Request, reply: FastifyReply): void {
    const { status, errors } = problem;
    if (status === 401 || (user && user.credential.kind !== 'token'))
      return sendError(reply, NO_TOKEN);
    if (!errors) return sendError(reply, problem, status === 400 ? 'invalidSyntax' : undefined);
    const faults = errors.map(({ field, message }) => ({
      field: FIELDS[field] ?? field.replace(/^attributes\./, ''),
      message,
    }));
    const detail = Refusal.ofFaults('invalid', faults).message;
    const isTaken = faults.some(({ message }) => message.startsWith('is already taken'));
    if (isTaken) sendError(reply, { status: 409, detail }, 'uniqueness');
    else sendError(reply, { status: 400, detail }, status === 409 ? 'mutability' : 'invalidValue');
  }
}

function sendError(
  reply: FastifyReply,
  { status, detail, headers }: Problem,
  scimType?: ScimType,
): void {
  reply
    .status(status)
    .headers({ ...headers, ...HEADERS })
    .send(errorResponse(status, detail, scimType));
}
