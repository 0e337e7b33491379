import { Injectable } from '@nestjs/common';
import { batchedRead, Counter, Database, type Transaction } from '@rolebook/database';
import type { EntityManager } from 'typeorm';
import { RoleCatalog } from '../model/role-catalog.js';
import { RoleInclusion } from '../model/role-inclusion.entity.js';
import { Role } from '../model/role.entity.js';

/** The counter that every change to a role advances. */
export const ROLE_REVISION = 'role_revision';
export const SELECT_ROLE_REVISION = `(SELECT value FROM counters WHERE name = '${ROLE_REVISION}')`;

/**
 * Hands out the catalog for a revision. Whoever reads a user reads the revision in the same
 * statement, so a change to a role counts at once on every instance, at no extra query.
 */
@Injectable()
export class RoleCatalogCache {
  private latest?: RoleCatalog;
  private loading?: { revision: number; catalog: Promise<RoleCatalog> };
  private readonly ofTransactions = new WeakMap<Transaction, RoleCatalog>();
  private readonly readRevision = batchedRead(async (askers: readonly true[]) => {
    const revision = await revisionIn(this.database.reader);
    return askers.map(() => revision);
  });

  constructor(private readonly database: Database) {}

  /** The catalog at this revision or, if it has been overtaken, at a later one. */
  at(revision: number): RoleCatalog | Promise<RoleCatalog> {
    if (this.latest?.revision === revision) return this.latest;
    if (this.loading?.revision !== revision) this.loading = { revision, catalog: this.reload() };
    return this.loading.catalog;
  }

  async current(): Promise<RoleCatalog> {
    return this.at((await this.readRevision(true)) ?? 0);
  }

  /** Includes the transaction's own changes, which must not be shared before they commit. */
  async within(tx: Transaction): Promise<RoleCatalog> {
    const revision = tx.current(ROLE_REVISION);
    // A dry run holds no lock, so the shared catalog may have moved on from its snapshot's.
    if (!tx.isDryRun && !tx.hasAdvanced(ROLE_REVISION)) return this.at(revision);
    const known = this.ofTransactions.get(tx);
    const catalog = known?.revision === revision ? known : await loadCatalog(tx.manager, revision);
    this.ofTransactions.set(tx, catalog);
    return catalog;
  }

  private async reload(): Promise<RoleCatalog> {
    const { reader } = this.database;
    try {
      return (this.latest = await loadCatalog(reader, await revisionIn(reader)));
    } finally {
      this.loading = undefined;
    }
  }
}

async function revisionIn(manager: EntityManager): Promise<number> {
  const [{ value }] = await manager.query<[Counter]>(`SELECT ${SELECT_ROLE_REVISION} AS value`);
  return value;
}

/** Starts again if a role changed between its queries. */
async function loadCatalog(manager: EntityManager, revision: number): Promise<RoleCatalog> {
  const before = await revisionIn(manager);
  const roles = await manager.find(Role, { order: { id: 'ASC' } });
  const inclusions = await manager.find(RoleInclusion, { order: { includedRoleId: 'ASC' } });
  const after = await revisionIn(manager);
  return before === after
    ? new RoleCatalog(Math.max(revision, after), roles, inclusions)
    : loadCatalog(manager, after);
}
