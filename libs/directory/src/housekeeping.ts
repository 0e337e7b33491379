import { Injectable } from '@nestjs/common';
import { AuditTrail } from './audit/audit-trail.js';
import { FailureLedger } from './sign-in/failure-ledger.js';
import { SessionsService } from './sign-in/sessions.service.js';

/** Frees space only. No answer depends on whether it has run. */
@Injectable()
export class Housekeeping {
  constructor(
    private readonly audit: AuditTrail,
    private readonly failures: FailureLedger,
    private readonly sessions: SessionsService,
  ) {}

  async run(): Promise<void> {
    await this.failures.sweep();
    await this.sessions.sweep();
    await this.audit.sweep();
  }
}
