import type { Reason } from '@rolebook/directory';

type Code = Extract<
  Reason['code'],
  | 'provider-unreachable'
  | 'provider-refused'
  | 'provider-answer-invalid'
  | 'provider-sign-in-not-fresh'
  | 'not-in-organization'
>;

/** Why a sign-in at a provider failed. The message is the technical cause, for an admin. */
export class Failure extends Error {
  constructor(
    readonly code: Code,
    message: string,
  ) {
    super(message);
  }

  static invalid(message: string): Failure {
    return new Failure('provider-answer-invalid', message);
  }

  static unreachable(message: string): Failure {
    return new Failure('provider-unreachable', message);
  }
}

/** Names an address in a message. Its query is left out, since that could hold a secret. */
export function withoutQuery(address: string): string {
  return address.replace(/[?#].*/s, '');
}
