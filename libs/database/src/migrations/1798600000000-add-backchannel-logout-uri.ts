import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, dropColumns } from '../schema/ddl.js';

export class AddBackchannelLogoutUri1798600000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(runner, 'applications', 'backchannel_logout_uri VARCHAR(2000) NULL');
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropColumns(runner, 'applications', 'backchannel_logout_uri');
  }
}
