import type { EntityManager, MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, addIndex, dropColumns, dropIndex } from '../schema/ddl.js';

const COLUMNS = { uid_number: 'uidnumber', gid_number: 'gidnumber' };
const BATCH_SIZE = 2000;

/** Copies the attributes `uidNumber` and `gidNumber` into columns, so that LDAP can look them up. */
export class IndexPosixNumbers1798300000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const column of Object.keys(COLUMNS)) {
      await addColumns(runner, 'users', `${column} BIGINT`);
      await addIndex(runner, 'users', `by_${column}`, column, `${column} IS NOT NULL`);
    }
    await this.upgradeRows(runner.manager);
  }

  async upgradeRows(manager: EntityManager): Promise<void> {
    let rows: { id: number; attributes: string }[] = [];
    do {
      rows = await manager.query(
        `SELECT id, attributes FROM users WHERE id > ? AND attribute_keys LIKE '%idnumber%'
        ORDER BY id LIMIT ${BATCH_SIZE}`,
        [rows.at(-1)?.id ?? 0],
      );
      for (const { id, attributes } of rows) {
        const numbers = Object.values(COLUMNS).map((name) => numberIn(attributes, name));
        await manager.query('UPDATE users SET uid_number = ?, gid_number = ? WHERE id = ?', [
          ...numbers,
          id,
        ]);
      }
    } while (rows.length === BATCH_SIZE);
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const column of Object.keys(COLUMNS)) await dropIndex(runner, 'users', `by_${column}`);
    await dropColumns(runner, 'users', ...Object.keys(COLUMNS));
  }
}

function numberIn(json: string, wanted: string): number | null {
  const attributes: Record<string, string> = JSON.parse(json);
  const text = Object.entries(attributes).find(([name]) => name.toLowerCase() === wanted)?.[1];
  return text && /^\d{1,10}$/.test(text) ? Number(text) : null;
}
