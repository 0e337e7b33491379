import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, addSparseIndex, dropColumns, dropSparseIndex } from '../schema/ddl.js';

export class AddUserAttributes1798000000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(
      runner,
      'users',
      'external_id VARCHAR(254)',
      'attributes MEDIUMTEXT',
      'attribute_keys MEDIUMTEXT',
    );
    await addSparseIndex(runner, 'users', 'external_id');
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropSparseIndex(runner, 'users', 'external_id');
    await dropColumns(runner, 'users', 'external_id', 'attributes', 'attribute_keys');
  }
}
