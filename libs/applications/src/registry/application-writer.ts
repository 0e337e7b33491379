import { Injectable } from '@nestjs/common';
import { insertMany, type Transaction } from '@rolebook/database';
import {
  type AuditAction,
  type AuditEntry,
  AuditTrail,
  changesBetween,
  type Fields,
  type FreshActor,
  ROLE_REVISION,
} from '@rolebook/directory';
import { ApplicationRole } from './application-role.entity.js';
import { Application } from './application.entity.js';
import { withRoleNames } from './claim-rules.js';

/** Every write to an application goes through here, so each is audited and seen at once. */
@Injectable()
export class ApplicationWriter {
  constructor(private readonly audit: AuditTrail) {}

  /** Inserts the application if there is no `before`, and updates it otherwise. */
  async save(
    tx: Transaction,
    actor: FreshActor,
    before: Application | undefined,
    after: Application,
  ): Promise<void> {
    const events = [
      applicationEvent(
        before ? 'application.updated' : 'application.created',
        after,
        before,
        after,
      ),
    ].filter(({ changes }) => Object.keys(changes).length > 0);
    if (before && after.secretHash && after.secretHash !== before.secretHash) {
      events.push(applicationEvent('application.secret-replaced', after));
    }
    if (events.length === 0) return;
    tx.next(ROLE_REVISION);
    const { id, roles, claimRoles: _claimRoles, apis: _apis, ...columns } = after;
    await (before
      ? tx.manager.update(Application, { id }, columns)
      : tx.manager.insert(Application, { id, ...columns }));
    // What was issued to a client with a secret must not come to work without one. The
    // sessions stay known, since each may still need its logout.
    if (before && before.public !== after.public)
      await tx.manager.update('oidc_grants', { applicationId: id }, { expiresAt: tx.now });
    await tx.manager.delete(ApplicationRole, { applicationId: id });
    await insertMany(
      tx.manager,
      ApplicationRole,
      roles.map((role) => ({ applicationId: id, roleId: role.id })),
    );
    await this.audit.record(tx, actor, events);
  }

  async remove(tx: Transaction, actor: FreshActor, application: Application): Promise<void> {
    tx.next(ROLE_REVISION);
    await tx.manager.delete(Application, { id: application.id });
    await this.audit.record(tx, actor, [
      applicationEvent('application.deleted', application, application),
    ]);
  }
}

function applicationEvent(
  action: AuditAction & `application.${string}`,
  { id, name }: Application,
  before?: Application,
  after?: Application,
): AuditEntry {
  const changes = changesBetween(
    before && auditedApplicationFields(before),
    after && auditedApplicationFields(after),
  );
  const changesClaims = Object.keys(changes).some((field) => field.startsWith('claims.'));
  const roles = [before, after].flatMap((side) => [
    ...((changes.roles && side?.roles) ?? []),
    ...((changesClaims && side?.claimRoles) || []),
  ]);
  const roleIds = roles.length > 0 ? [...new Set(roles.map((role) => role.id))] : undefined;
  return { action, target: { type: 'application', id, name }, changes, roleIds };
}

export function auditedApplicationFields({
  id: _id,
  secretHash: _secretHash,
  apiIds: _apiIds,
  roles,
  claims,
  claimRoles,
  ...fields
}: Application): Fields {
  const rules = Object.entries(withRoleNames({ claims, claimRoles }));
  return {
    ...fields,
    ...Object.fromEntries(rules.map(([name, rule]) => [`claims.${name}`, JSON.stringify(rule)])),
    roles: roles.map(({ name }) => name),
  };
}
