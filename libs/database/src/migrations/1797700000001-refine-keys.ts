import type { EntityManager, MigrationInterface, QueryRunner } from 'typeorm';

/**
 * Addresses keep ß and ς apart from ss and σ, and a search takes İ and ı for i. No two names
 * become one, so the unique indexes hold. The folding is spelled out here as it is at this version.
 */
export class RefineKeys1797700000001 implements MigrationInterface {
  up({ manager }: QueryRunner): Promise<void> {
    return this.upgradeRows(manager);
  }

  async upgradeRows(manager: EntityManager): Promise<void> {
    for (const [table, keys] of Object.entries(KEYS)) await refineKeys(manager, table, keys);
  }

  down(): Promise<void> {
    throw new Error('Names that only these keys tell apart would clash. Restore a backup instead.');
  }
}

type Row = Record<string, string | null>;

const BATCH_SIZE = 2000;

/** For each table, the key columns and the text that each is made from. */
const KEYS = {
  users: { username_key: 'username', email_key: 'email', last_name_key: 'last_name' },
  roles: { name_key: 'name' },
  audit_events: { deleted_key: 'target_name' },
};

async function refineKeys(
  manager: EntityManager,
  table: string,
  keys: Record<string, string>,
): Promise<void> {
  const searched = table === 'audit_events' ? [] : ['search_text'];
  const columns = ['id', ...Object.entries(keys).flat(), ...searched].join();
  let rows: Row[] = [];
  do {
    rows = await manager.query<Row[]>(
      `SELECT ${columns} FROM ${table} WHERE id > ? ORDER BY id LIMIT ${BATCH_SIZE}`,
      [rows.at(-1)?.id ?? 0],
    );
    for (const row of rows) {
      for (const [column, value] of changesTo(row, keys)) {
        await manager.query(`UPDATE ${table} SET ${column} = ? WHERE id = ?`, [value, row.id]);
      }
    }
  } while (rows.length === BATCH_SIZE);
}

function changesTo(row: Row, keys: Record<string, string>): [column: string, value: string][] {
  const values = Object.entries(keys).flatMap(([key, source]): [string, string][] => {
    const text = row[source];
    return row[key] && text?.includes('@') ? [[key, addressKey(text)]] : [];
  });
  if (row.search_text) {
    values.push(['search_text', fold(row.search_text, /.+/gs).replaceAll('i\u0307', 'i')]);
  }
  return values.filter(([column, value]) => row[column] !== value);
}

function addressKey(address: string): string {
  const at = address.lastIndexOf('@');
  return fold(address.slice(0, at), /[^ıß]+/g) + fold(address.slice(at), /[^ıßς]+/g);
}

function fold(text: string, folded: RegExp): string {
  const lower = (part: string): string => part.replaceAll('Σ', 'σ').toLowerCase();
  return lower(text)
    .normalize()
    .replace(folded, (run) => lower(run.toUpperCase()))
    .normalize();
}
