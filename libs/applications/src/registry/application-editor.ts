import { Injectable } from '@nestjs/common';
import type { Transaction } from '@rolebook/database';
import { Refusal, type RoleResolver } from '@rolebook/directory';
import { requireAudienceApartFromClients, requireOwnAudience, withApis } from './api-references.js';
import { editedApplication } from './application-edits.js';
import type { Application } from './application.entity.js';
import type { ApplicationChanges } from './application.schemas.js';
import { withProductUris } from './product-defaults.js';
import { ServiceUsers } from './service-users.js';

/** Applies all the rules for a change to an application. It writes nothing. */
@Injectable()
export class ApplicationEditor {
  constructor(private readonly serviceUsers: ServiceUsers) {}

  /** `all` has the applications beside which it must stand, and may have the application itself. */
  async edit(
    tx: Transaction,
    before: Application,
    changes: ApplicationChanges,
    resolver: RoleResolver,
    all: readonly Application[],
  ): Promise<Application> {
    const others = all.filter(({ id }) => id !== before.id);
    const edited = await withProductUris(before, editedApplication(before, changes, resolver));
    requireOwnAudience(edited, others);
    requireAudienceApartFromClients(edited, others);
    const linked = withApis(edited, changes.apis, others);
    const after = await this.serviceUsers.assign(tx, linked, changes.serviceUser);
    requireUnique(after, others);
    return after;
  }
}

function requireUnique(application: Application, others: readonly Application[]): void {
  for (const field of ['name', 'clientId'] as const) {
    if (others.some((other) => other[field] === application[field]))
      throw Refusal.ofFaults('conflict', [{ field, reason: { code: 'already-taken' } }]);
  }
}
