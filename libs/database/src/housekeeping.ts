import { Injectable } from '@nestjs/common';
import type { EntityTarget, FindOptionsWhere, ObjectLiteral } from 'typeorm';
import { BATCH_ROWS } from './batches.js';
import { Database } from './database.js';

type Where<Entity> = FindOptionsWhere<Entity> | Promise<FindOptionsWhere<Entity>>;

/** The sweeps that features add. They only free space: no answer depends on whether they ran. */
@Injectable()
export class Housekeeping {
  private readonly sweeps: (() => Promise<void>)[] = [];

  constructor(private readonly database: Database) {}

  add(sweep: () => Promise<void>): void {
    this.sweeps.push(sweep);
  }

  /**
   * Adds a sweep that deletes the rows which `outdated` picks at the time. It looks before it takes a
   * lock, and deletes in steps that let other writes through.
   */
  purge<Entity extends ObjectLiteral>(
    entity: EntityTarget<Entity>,
    outdated: () => Where<NoInfer<Entity>>,
    by: 'write' | 'writeAside' = 'write',
  ): void {
    this.add(async () => {
      const { scanner } = this.database;
      const keys = scanner.dataSource
        .getMetadata(entity)
        .primaryColumns.map(({ propertyName }) => `old.${propertyName}`);
      const where = await outdated();
      for (;;) {
        const rows = await scanner
          .createQueryBuilder(entity, 'old')
          .select(keys)
          .where(where)
          .limit(BATCH_ROWS)
          .getMany();
        if (rows.length === 0) return;
        await this.database[by](({ manager }) =>
          manager
            .createQueryBuilder()
            .delete()
            .from(entity)
            .whereInIds(rows)
            .andWhere(where)
            .execute(),
        );
      }
    });
  }

  async run(): Promise<void> {
    for (const sweep of this.sweeps) await sweep();
  }
}
