import { defineHook } from '@rolebook/hooks';
import type { EntityTarget, FindOptionsWhere, ObjectLiteral } from 'typeorm';
import { BATCH_ROWS } from './batches.js';
import type { Database } from './database.js';

/**
 * Marks a method that a running server calls every minute, to delete rows that have expired. It only
 * frees space: no answer may depend on whether it ran.
 *
 *     @Sweep()
 *     sweep(): Promise<void> {
 *       return purge(this.database, PasswordLink, { expiresAt: LessThan(Date.now()) });
 *     }
 */
export const Sweep = defineHook<[]>();

/** Deletes rows in steps that let other writes through. It takes no lock if there are none. */
export async function purge<Entity extends ObjectLiteral>(
  database: Database,
  entity: EntityTarget<Entity>,
  where: FindOptionsWhere<NoInfer<Entity>>,
  by: 'write' | 'writeAside' = 'write',
): Promise<void> {
  const scanner = await database.scannerOf(entity);
  const keys = scanner.dataSource
    .getMetadata(entity)
    .primaryColumns.map(({ propertyName }) => `old.${propertyName}`);
  for (;;) {
    const rows = await scanner
      .createQueryBuilder(entity, 'old')
      .select(keys)
      .where(where)
      .limit(BATCH_ROWS)
      .getMany();
    if (rows.length === 0) return;
    await database[by](({ manager }) =>
      manager.createQueryBuilder().delete().from(entity).whereInIds(rows).andWhere(where).execute(),
    );
  }
}
