import { explain, type Fault, type Reason } from './reason.js';

export type RefusalKind =
  | 'invalid'
  | 'bad-query'
  | 'signed-out'
  | 'forbidden'
  | 'not-found'
  | 'conflict'
  | 'stale'
  | 'too-large';

type Missing = Extract<Reason, { code: 'not-found' }>['variant'];

/** Why the directory did not do what it was asked. The message is meant for the caller. */
export class Refusal extends Error {
  constructor(
    readonly kind: RefusalKind,
    readonly reason: Reason,
    readonly faults: readonly Fault[] = [],
  ) {
    super(explain(reason));
  }

  static ofFaults(kind: 'invalid' | 'conflict', faults: readonly Fault[]): Refusal {
    const code = kind === 'invalid' ? 'invalid-input' : 'conflicting-input';
    return new Refusal(kind, { code, faults }, faults);
  }

  static invalid(field: string, reason: Reason): Refusal {
    return Refusal.ofFaults('invalid', [{ field, reason }]);
  }

  static notFound(what: Missing): Refusal {
    return new Refusal('not-found', { code: 'not-found', variant: what });
  }
}

export class Throttled extends Error {
  readonly reason: Reason;

  constructor(
    readonly retryAfterSeconds: number,
    code: 'too-many-sign-ins' | 'too-many-device-codes' = 'too-many-sign-ins',
  ) {
    const reason: Reason = { code, seconds: retryAfterSeconds };
    super(explain(reason));
    this.reason = reason;
  }
}
