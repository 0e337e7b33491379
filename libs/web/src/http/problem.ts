import { STATUS_CODES } from 'node:http';
import { HttpException } from '@nestjs/common';
import { DatabaseUnavailable } from '@rolebook/database';
import {
  describeFault,
  explain,
  type Fault,
  type Reason,
  Refusal,
  type RefusalKind,
  Throttled,
} from '@rolebook/directory';
import { HashingOverloaded } from '@rolebook/passwords';
import { NotConfigured } from '@rolebook/settings';
import type { FastifyReply } from 'fastify';
import { HttpRefusal } from './http-refusal.js';

export interface Problem {
  status: number;
  reason: Reason;
  errors?: readonly Fault[];
  headers?: Record<string, string | number>;
  /** The page that helps a browser on, and then back to what it asked for. */
  detour?: string;
}

/** A 403 that the caller can do something about, on the page at `path`. */
export class Detour extends Error {
  constructor(
    readonly reason: Reason,
    readonly path: string,
  ) {
    super(explain(reason));
  }
}

export const PROBLEM_TYPE = 'application/problem+json';

const BASIC_CHALLENGE = 'Basic realm="rolebook", charset="UTF-8"';
const BEARER_CHALLENGE = 'Bearer realm="rolebook", error="invalid_token"';

export const UNAUTHORIZED: Problem = {
  status: 401,
  reason: { code: 'not-signed-in' },
  headers: { 'www-authenticate': BASIC_CHALLENGE },
};

const STATUSES: Record<Exclude<RefusalKind, 'signed-out'>, number> = {
  'bad-query': 400,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  stale: 412,
  'too-large': 413,
  invalid: 422,
};
const RETRY_AFTER_SECONDS = 2;

/** Only errors that were written for a client show their message. */
export function problemOf(error: unknown): Problem {
  if (error instanceof Refusal) {
    if (error.kind === 'signed-out') return UNAUTHORIZED;
    const errors = error.faults.length > 0 ? error.faults : undefined;
    return { status: STATUSES[error.kind], reason: error.reason, errors };
  }
  if (error instanceof Detour) return { status: 403, reason: error.reason, detour: error.path };
  if (error instanceof NotConfigured) return { status: 409, reason: { code: error.code } };
  if (error instanceof Throttled) {
    return {
      status: 429,
      reason: error.reason,
      headers: { 'retry-after': error.retryAfterSeconds },
    };
  }
  if (error instanceof DatabaseUnavailable || error instanceof HashingOverloaded) {
    const code = error instanceof DatabaseUnavailable ? error.outage : 'hashing-overloaded';
    return { status: 503, reason: { code }, headers: { 'retry-after': RETRY_AFTER_SECONDS } };
  }
  if (error instanceof HttpException) return httpProblem(error);
  if (isFastifyRefusal(error)) return { status: error.statusCode, reason: frameworkReason(error) };
  return { status: 500, reason: { code: 'internal-error' } };
}

/**
 * Both challenges share a header, since nginx before 1.23 relays only one. Browsers cannot read such
 * a list, so only those who sent a Bearer token get it.
 */
export function withBearerChallenge(problem: Problem, authorization = ''): Problem {
  if (problem.status !== 401 || !/^bearer(?: |$)/i.test(authorization)) return problem;
  const challenges = `${BEARER_CHALLENGE}, ${BASIC_CHALLENGE}`;
  return { ...problem, headers: { ...problem.headers, 'www-authenticate': challenges } };
}

/** The form's page is not shown again after a fault of the server, or to someone signed out. */
export function isShownOnForm(error: unknown): boolean {
  return ![401, 500].includes(problemOf(error).status);
}

export function titleOf(status: number): string {
  return STATUS_CODES[status] ?? 'Error';
}

export function sendProblem(reply: FastifyReply, problem: Problem, requestId: string): void {
  const { status, reason, errors, headers = {} } = problem;
  const body = {
    type: 'about:blank',
    title: titleOf(status),
    status,
    code: reason.code,
    detail: explain(reason),
    errors: errors?.map(describeFault),
    requestId,
  };
  reply.status(status).headers(headers).type(PROBLEM_TYPE).send(JSON.stringify(body));
}

function httpProblem(error: HttpException): Problem {
  const status = error.getStatus();
  if (status === 401) return UNAUTHORIZED;
  if (!(error instanceof HttpRefusal)) return { status, reason: frameworkReason(error) };
  return {
    status,
    reason: error.reason,
    errors: error.faults,
    headers: status === 408 ? { connection: 'close' } : {},
  };
}

/** Fastify and Nest word their own refusals. */
function frameworkReason({ message }: Error): Reason {
  return { code: 'malformed-request', explanation: message };
}

function isFastifyRefusal(error: unknown): error is Error & { statusCode: number } {
  return error instanceof Error && 'statusCode' in error && Number(error.statusCode) < 500;
}
