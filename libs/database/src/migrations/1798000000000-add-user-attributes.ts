import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, addIndex, dropColumns, dropIndex } from '../schema/ddl.js';

export class AddUserAttributes1798000000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(
      runner,
      'users',
      'external_id VARCHAR(254)',
      'attributes MEDIUMTEXT',
      'attribute_keys MEDIUMTEXT',
    );
    await addIndex(runner, 'users', 'by_external_id', 'external_id', 'external_id IS NOT NULL');
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropIndex(runner, 'users', 'by_external_id');
    await dropColumns(runner, 'users', 'external_id', 'attributes', 'attribute_keys');
  }
}
