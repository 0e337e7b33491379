import { Injectable } from '@nestjs/common';
import type { Transaction } from '@rolebook/database';
import {
  type AuditAction,
  type AuditEntry,
  AuditTrail,
  changesBetween,
  type Fields,
  type FreshActor,
  type RoleCatalog,
  RoleCatalogCache,
} from '@rolebook/directory';
import { Identity } from '../model/identity.entity.js';
import { Provider } from '../model/provider.entity.js';

/** Every write to a provider goes through here, so each is audited. */
@Injectable()
export class ProviderWriter {
  constructor(
    private readonly audit: AuditTrail,
    private readonly roles: RoleCatalogCache,
  ) {}

  /** Inserts the provider if there is no `before`, and updates it otherwise. */
  async save(
    tx: Transaction,
    actor: FreshActor,
    before: Provider | undefined,
    after: Provider,
  ): Promise<void> {
    const action = before ? 'provider.updated' : 'provider.created';
    const event = changeEvent(action, after, await this.roles.within(tx), before, after);
    if (before && !keepsLinks(before, after)) await removeLinks(tx, after, event);
    const events = Object.keys(event.changes).length > 0 ? [event] : [];
    if (before && before.sealedSecret !== after.sealedSecret)
      events.push({ action: 'provider.secret-replaced', target: event.target, changes: {} });
    if (events.length === 0) return;
    const { id, ...columns } = after;
    await (before
      ? tx.manager.update(Provider, { id }, columns)
      : tx.manager.insert(Provider, { id, ...columns }));
    await this.audit.record(tx, actor, events);
  }

  async remove(tx: Transaction, actor: FreshActor, provider: Provider): Promise<void> {
    const event = changeEvent('provider.deleted', provider, await this.roles.within(tx), provider);
    await removeLinks(tx, provider, event);
    await tx.manager.delete(Provider, { id: provider.id });
    await this.audit.record(tx, actor, [event]);
  }
}

/** The same `sub` at another issuer is another person. */
export function keepsLinks(before: Provider, after: Provider): boolean {
  return before.issuer === after.issuer && before.kind === after.kind;
}

/** Adds their number to the event. */
async function removeLinks(tx: Transaction, { id }: Provider, event: AuditEntry): Promise<void> {
  const count = await tx.manager.countBy(Identity, { providerId: id });
  await tx.manager.delete(Identity, { providerId: id });
  event.changes.linkedUsers = { from: count, to: 0 };
}

function changeEvent(
  action: AuditAction & `provider.${string}`,
  { id, name }: Provider,
  catalog: RoleCatalog,
  before?: Provider,
  after?: Provider,
): AuditEntry {
  const changes = changesBetween(
    before && auditedProviderFields(before, catalog),
    after && auditedProviderFields(after, catalog),
  );
  const roleIds = [before ?? [], after ?? []]
    .flat()
    .flatMap((side) => [
      ...(changes.roles ? side.roleIds : []),
      ...(changes.groupRoles ? side.groupRoles.map(({ roleId }) => roleId) : []),
    ]);
  return {
    action,
    target: { type: 'provider', id, name },
    changes,
    roleIds: [...new Set(roleIds)],
  };
}

export function auditedProviderFields(
  { id: _id, sealedSecret: _sealedSecret, roleIds, groupRoles, ...fields }: Provider,
  catalog: RoleCatalog,
): Fields {
  return {
    ...fields,
    roles: roleIds.map((roleId) => catalog.get(roleId).name),
    groupRoles: groupRoles.map(({ group, roleId }) => `${group}: ${catalog.get(roleId).name}`),
  };
}
