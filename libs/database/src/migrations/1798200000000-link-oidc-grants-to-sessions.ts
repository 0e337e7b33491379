import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, dropColumns } from '../schema/ddl.js';

export class LinkOidcGrantsToSessions1798200000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(runner, 'oidc_grants', 'session_hash VARCHAR(64)');
    // Tokens from before a user's first factor were refused but kept, and could have come back.
    await runner.query(`DELETE FROM oidc_grants
      WHERE user_id IN (SELECT id FROM users WHERE has_second_factor)
      AND grant_id NOT IN (SELECT grant_id FROM oidc_tokens WHERE payload LIKE '%"mfa"%')`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropColumns(runner, 'oidc_grants', 'session_hash');
  }
}
