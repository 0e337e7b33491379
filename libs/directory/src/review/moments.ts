import { Injectable } from '@nestjs/common';
import { Database, purge, Sweep } from '@rolebook/database';
import { Settings } from '@rolebook/settings';
import { type FindOptionsWhere, LessThan } from 'typeorm';
import { formatIso } from '../fields/instant.js';
import { definitionOf } from '../history/archive.js';
import { HistoryStart, PastGrant, PastRole, PastUser } from '../history/past.entities.js';
import { RoleCatalog } from '../model/role-catalog.js';
import { blankRole } from '../model/role.entity.js';
import type { Reason } from '../refusals/reason.js';
import { Refusal } from '../refusals/refusal.js';
import { RoleCatalogCache } from '../roles/role-catalog-cache.js';

/** An instant, with the roles as they were then. */
export interface Moment {
  at: number;
  isPast: boolean;
  catalog: RoleCatalog;
}

/** Knows how far back the history reaches, and keeps it within the audit trail's retention. */
@Injectable()
export class Moments {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
  ) {}

  @Sweep()
  async sweep(): Promise<void> {
    if (this.settings.auditRetention === 0) return;
    for (const table of [PastGrant, PastRole, PastUser])
      await purge<{ endedAt: number }>(this.database, table, await this.giveUp(table));
  }

  async beginning(): Promise<number> {
    const { at } = await this.database.reader.findOneByOrFail(HistoryStart, { id: 1 });
    const { auditRetention } = this.settings;
    return auditRetention > 0 ? Math.max(at, Date.now() - auditRetention) : at;
  }

  /** The roles as they were at that instant, or as they are now if none is given. */
  async at(at: number | undefined): Promise<Moment> {
    // The present is read first, here and for grants: what changes meanwhile is then in the history.
    const catalog = await this.catalogs.current();
    if (at === undefined) return { at: Date.now(), isPast: false, catalog };
    const beginning = await this.beginning();
    if (at < beginning)
      throw outOfRange({ code: 'before-history', beginning: formatIso(beginning) });
    if (at > Date.now()) throw outOfRange({ code: 'in-future' });
    const replaced = await this.database.scanner
      .createQueryBuilder(PastRole, 'past')
      .where('past.id IN (SELECT MIN(id) FROM past_roles WHERE ended_at > :at GROUP BY role_id)', {
        at,
      })
      .getMany();
    return {
      at,
      isPast: true,
      catalog: replaced.length > 0 ? turnedBack(catalog, replaced) : catalog,
    };
  }

  /** The start moves first, so that a longer retention later cannot answer from what is gone. */
  private async giveUp(
    table: new () => { endedAt: number },
  ): Promise<FindOptionsWhere<{ endedAt: number }>> {
    const at = await this.beginning();
    const outdated = { endedAt: LessThan(at) };
    if (await this.database.scanner.existsBy(table, outdated))
      await this.database.write(({ manager }) =>
        manager.update(HistoryStart, { at: LessThan(at) }, { at }),
      );
    return outdated;
  }
}

function turnedBack(catalog: RoleCatalog, replaced: readonly PastRole[]): RoleCatalog {
  const definitions = new Map(catalog.roles.map((role) => [role.id, definitionOf(role)]));
  for (const { roleId, definition } of replaced) {
    if (definition) definitions.set(roleId, definition);
    else definitions.delete(roleId);
  }
  const roles = [...definitions].map(([id, { name, permissions }]) =>
    Object.assign(blankRole(id, name), { permissions }),
  );
  const inclusions = [...definitions].flatMap(([roleId, { includes }]) =>
    includes
      .filter((id) => definitions.has(id))
      .map((includedRoleId) => ({ roleId, includedRoleId })),
  );
  return new RoleCatalog(0, roles, inclusions);
}

function outOfRange(reason: Reason): Refusal {
  const faults = [{ field: 'at', reason }];
  return new Refusal('bad-query', { code: 'time-out-of-range', faults }, faults);
}
