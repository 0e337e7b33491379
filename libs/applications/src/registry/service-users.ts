import { Injectable } from '@nestjs/common';
import type { Transaction } from '@rolebook/database';
import {
  Authorities,
  type FreshActor,
  OnUsersChanged,
  Refusal,
  RoleCatalogCache,
  type UserChange,
  UserReader,
} from '@rolebook/directory';
import { readApplications } from './application-catalog.js';
import { ApplicationWriter } from './application-writer.js';
import type { Application } from './application.entity.js';
import type { ApplicationChanges } from './application.schemas.js';

const FIELD = 'serviceUser';

/** Keeps each application's `serviceUser` a user who exists. */
@Injectable()
export class ServiceUsers {
  constructor(
    private readonly users: UserReader,
    private readonly roles: RoleCatalogCache,
    private readonly writer: ApplicationWriter,
  ) {}

  @OnUsersChanged()
  async followDeletions(
    tx: Transaction,
    changes: readonly UserChange[],
    actor: FreshActor,
  ): Promise<void> {
    const ids = new Set(
      changes.flatMap(({ before, after }) => (before && !after ? before.id : [])),
    );
    if (ids.size === 0) return;
    for (const service of await readApplications(tx.manager, await this.roles.within(tx))) {
      if (service.serviceUser !== null && ids.has(service.serviceUser))
        await this.writer.save(tx, actor, service, { ...service, serviceUser: null });
    }
  }

  /** The application with the user whom `named` stands for. Undefined keeps the present one. */
  async assign(
    tx: Transaction,
    application: Application,
    named: ApplicationChanges['serviceUser'],
  ): Promise<Application> {
    const user = named === undefined ? application.serviceUser : named;
    if (!user) return { ...application, serviceUser: null };
    if (application.public) throw Refusal.invalid(FIELD, { code: 'secret-for-public-client' });
    const [found] =
      typeof user === 'number'
        ? await this.users.byIds([user], tx)
        : [await this.users.byTypedName(user, FIELD, tx)];
    if (!found) throw Refusal.invalid(FIELD, { code: 'unknown-user', user });
    // A user who got ADMIN later must not block changes to the other fields.
    if (found.id !== application.serviceUser && Authorities.of(found.grants).isAdmin)
      throw Refusal.invalid(FIELD, { code: 'admin-as-service-user' });
    return { ...application, serviceUser: found.id };
  }
}
