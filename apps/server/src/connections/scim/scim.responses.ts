import {
  type CallHandler,
  Catch,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
} from '@nestjs/common';
import { explain } from '@rolebook/directory';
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
  reason: { code: 'provisioning-token-needed' },
  headers: { 'www-authenticate': 'Bearer realm="rolebook"' },
};

@Catch()
@Injectable()
export class ScimErrors extends ProblemFilter {
  override answer(error: unknown, request: Request, reply: FastifyReply): void {
    if (error instanceof ScimError)
      sendError(reply, { status: 400 }, error.message, error.scimType);
    else super.answer(error, request, reply);
  }

  protected override send(problem: Problem, { user }: Request, reply: FastifyReply): void {
    const { status, errors } = problem;
    if (status === 401 || (user && user.credential.kind !== 'token'))
      return sendError(reply, NO_TOKEN, explain(NO_TOKEN.reason));
    if (!errors)
      return sendError(
        reply,
        problem,
        explain(problem.reason),
        status === 400 ? 'invalidSyntax' : undefined,
      );
    const detail = explain({ code: 'invalid-input', faults: errors }, scimNameOf);
    const isTaken = errors.some(
      ({ reason: { code } }) => code === 'already-taken' || code === 'taken-as-other-name',
    );
    if (isTaken) sendError(reply, { status: 409 }, detail, 'uniqueness');
    else sendError(reply, { status: 400 }, detail, status === 409 ? 'mutability' : 'invalidValue');
  }
}

function scimNameOf(field: string): string {
  return FIELDS[field] ?? field.replace(/^attributes\./, '');
}

function sendError(
  reply: FastifyReply,
  { status, headers }: Pick<Problem, 'status' | 'headers'>,
  detail: string,
  scimType?: ScimType,
): void {
  reply
    .status(status)
    .headers({ ...headers, ...HEADERS })
    .send(errorResponse(status, detail, scimType));
}
