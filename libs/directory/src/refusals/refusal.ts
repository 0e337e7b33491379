export type RefusalKind =
  | 'invalid'
  | 'bad-query'
  | 'signed-out'
  | 'forbidden'
  | 'not-found'
  | 'conflict'
  | 'stale'
  | 'too-large';

/** The message continues the field's name: "email" "is already taken". */
export interface Fault {
  field: string;
  message: string;
}

const FAULTS_IN_SUMMARY = 3;

/** Why the directory did not do what it was asked. The message is meant for the caller. */
export class Refusal extends Error {
  constructor(
    readonly kind: RefusalKind,
    message: string,
    readonly faults: readonly Fault[] = [],
  ) {
    super(message);
  }

  static ofFaults(kind: RefusalKind, faults: readonly Fault[]): Refusal {
    const named = faults
      .slice(0, FAULTS_IN_SUMMARY)
      .map(({ field, message }) => `${field || 'The body'} ${message}`);
    if (faults.length > named.length) named.push(`and ${faults.length - named.length} more`);
    return new Refusal(kind, `${named.join('; ')}.`, faults);
  }

  static invalid(field: string, message: string): Refusal {
    return Refusal.ofFaults('invalid', [{ field, message }]);
  }

  static notFound(what: string): Refusal {
    return new Refusal('not-found', `There is no such ${what}.`);
  }
}

export class Throttled extends Error {
  constructor(readonly retryAfterSeconds: number) {
    super(`Too many failed sign-ins. Try again in ${retryAfterSeconds} seconds.`);
  }
}
