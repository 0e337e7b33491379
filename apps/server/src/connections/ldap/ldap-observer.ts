import { Injectable } from '@nestjs/common';
import type { Result } from '@rolebook/ldap';
import { Durations } from '../../site/operations/durations.js';
import { Log } from '../../site/operations/log.js';
import { Metrics } from '../../site/operations/metrics.js';

interface Answered {
  operation: string;
  result: Result['code'];
  address: string;
  userId?: number;
}

/** Nearly all of the traffic, and what tells an operator the least. */
const ROUTINE: Result['code'][] = ['success', 'compareTrue', 'compareFalse', 'noSuchObject'];

/** Logs and times LDAP's requests, as `RequestObserver` does HTTP's. */
@Injectable()
export class LdapObserver {
  private readonly requests: Durations;

  constructor(
    private readonly log: Log,
    metrics: Metrics,
  ) {
    this.requests = new Durations(
      metrics.registry,
      'rolebook_ldap_request_duration_seconds',
      'Time from the start of an LDAP request to its result.',
    );
  }

  answered(request: Answered, milliseconds: number): void {
    const { operation, result } = request;
    this.requests.observe({ operation, result }, milliseconds);
    const level = ROUTINE.includes(result) ? 'debug' : 'info';
    if (this.log.pino.isLevelEnabled(level))
      this.log.pino[level]({ msg: 'ldap', ...request, ms: Math.round(milliseconds) });
  }

  fault(error: unknown): void {
    const { message, stack } = error instanceof Error ? error : new Error(String(error));
    this.log.error({ msg: message, stack }, 'Ldap');
  }
}
