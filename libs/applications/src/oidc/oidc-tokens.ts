import { Injectable } from '@nestjs/common';
import {
  batchedRead,
  batchedWrite,
  Database,
  insertMany,
  isIn,
  purge,
  type SideTransaction,
  Sweep,
} from '@rolebook/database';
import { DAY_MS } from '@rolebook/directory';
import { digestOf } from '@rolebook/passwords';
import { LessThan } from 'typeorm';
import { OidcToken } from './oidc-token.entity.js';

/**
 * How long a used code or refresh token is remembered. A second use in that time ends its
 * application session.
 */
const CONSUMED_LIFE_MS = DAY_MS;

/** Tabs and workers that refresh at the same time send the same token, and a client may retry. */
const REFRESH_GRACE_MS = 30_000;

/** Whether another use of this refresh token would be a replay. Its first use set `expiresAt`. */
export function isSpent({ isConsumed, expiresAt }: OidcToken): boolean {
  return isConsumed && Date.now() > expiresAt - CONSUMED_LIFE_MS + REFRESH_GRACE_MS;
}

/** What one request does to the tokens of an application session. */
export interface TokenChanges {
  issued: (Pick<OidcToken, 'grantId' | 'payload' | 'expiresAt'> & {
    secret: string;
    isForRefresh: boolean;
  })[];
  /** The refresh token that they replace. */
  used?: string;
}

type Row = Omit<OidcToken, 'payload' | 'isConsumed'> & { payload: string; isConsumed: number };

const SELECT = `SELECT secret_hash AS secretHash, grant_id AS grantId, payload, is_consumed AS isConsumed,
  expires_at AS expiresAt FROM oidc_tokens WHERE expires_at > ?`;

/** Every request with a token comes here, so the SQL is written out: the query builder would be most of the time. */
@Injectable()
export class OidcTokens {
  private readonly load = batchedRead(async (hashes: readonly string[]) => {
    const [isAsked, ...values] = isIn('secret_hash', hashes);
    const rows = await this.database.reader.query<Row[]>(`${SELECT} AND ${isAsked}`, [
      Date.now(),
      ...values,
    ]);
    return hashes.map((hash): OidcToken | undefined => {
      const row = rows.find(({ secretHash }) => secretHash === hash);
      return row && { ...row, payload: JSON.parse(row.payload), isConsumed: row.isConsumed === 1 };
    });
  });

  /** In one commit. If their application session has just been revoked, so have they, and none is stored. */
  readonly save = batchedWrite<SideTransaction, TokenChanges, void>(
    (work) => this.database.writeAside(work),
    async (tx, changes) => {
      await store(tx, changes);
      return changes.map(() => undefined);
    },
  );

  constructor(private readonly database: Database) {}

  @Sweep()
  sweep(): Promise<void> {
    return purge(this.database, OidcToken, { expiresAt: LessThan(Date.now()) }, 'writeAside');
  }

  find(secret: string): Promise<OidcToken | undefined> {
    return this.load(digestOf(secret));
  }

  /** True for one caller only, on all instances. */
  async consume(secret: string): Promise<boolean> {
    const affected = await this.database.writeAside((tx) => markUsed(tx, [secret]));
    return affected === 1;
  }

  async remove(secret: string): Promise<void> {
    await this.database.writeAside(({ manager }) =>
      manager.delete(OidcToken, { secretHash: digestOf(secret) }),
    );
  }
}

async function store(tx: SideTransaction, changes: readonly TokenChanges[]): Promise<void> {
  const { manager, forUpdate, now } = tx;
  const issued = changes.flatMap((change) => change.issued);
  const [isNamed, ...named] = isIn(
    'grant_id',
    issued.map(({ grantId }) => grantId),
  );
  const sessions = await manager.query<{ id: string }[]>(
    `SELECT grant_id AS id FROM oidc_grants WHERE ${isNamed} ${forUpdate}`,
    named,
  );
  const live = issued.filter(({ grantId }) => sessions.some(({ id }) => id === grantId));
  const refreshed = live.flatMap(({ grantId, isForRefresh }) => (isForRefresh ? grantId : []));
  const used = changes.flatMap((change) => change.used ?? []);
  if (refreshed.length > 0) {
    const [isRefreshed, ...ids] = isIn('grant_id', refreshed);
    await manager.query(`UPDATE oidc_grants SET refreshed_at = ? WHERE ${isRefreshed}`, [
      now,
      ...ids,
    ]);
  }
  if (used.length > 0) await markUsed(tx, used);
  await insertMany(
    manager,
    OidcToken,
    live.map((token) => ({ ...token, secretHash: digestOf(token.secret), isConsumed: false })),
  );
}

/** Gives the number of those that had not been used before. */
async function markUsed(
  { manager, now }: SideTransaction,
  secrets: readonly string[],
): Promise<number | undefined> {
  const [isUsed, ...hashes] = isIn('secret_hash', secrets.map(digestOf));
  const result = await manager.queryRunner?.query(
    `UPDATE oidc_tokens SET is_consumed = 1, expires_at = ? WHERE is_consumed = 0 AND ${isUsed}`,
    [now + CONSUMED_LIFE_MS, ...hashes],
    true,
  );
  return result?.affected;
}
