import { Injectable } from '@nestjs/common';
import {
  batchedRead,
  batchedWrite,
  Database,
  DatabaseUnavailable,
  insertsOf,
  isIn,
  purge,
  type Statement,
  Sweep,
} from '@rolebook/database';
import { DAY_MS } from '@rolebook/directory';
import { digestOf } from '@rolebook/passwords';
import { LessThan } from 'typeorm';
import { ApplicationSession } from './application-session.entity.js';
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
const COLUMNS = ['secret_hash', 'grant_id', 'payload', 'is_consumed', 'expires_at'];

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

  private readonly store = batchedWrite<TokenChanges, void>(async (take) => {
    await this.database.writeScript(() => scriptFor(take()));
    return take().map(() => undefined);
  });

  constructor(private readonly database: Database) {}

  @Sweep()
  sweep(): Promise<void> {
    return purge(this.database, OidcToken, { expiresAt: LessThan(Date.now()) }, 'writeAside');
  }

  find(secret: string): Promise<OidcToken | undefined> {
    return this.load(digestOf(secret));
  }

  /** In one commit. If their application session has just been revoked, so have they, and none is stored. */
  async save(changes: TokenChanges): Promise<void> {
    try {
      await this.store(changes);
    } catch (error) {
      if (error instanceof DatabaseUnavailable) throw error;
      // Their foreign key refuses the tokens of a session that is gone.
      const grantId = changes.issued[0]?.grantId;
      if (!grantId || (await this.database.reader.existsBy(ApplicationSession, { grantId })))
        throw error;
    }
  }

  /** True for one caller only, on all instances. */
  async consume(secret: string): Promise<boolean> {
    const result = await this.database.writeAside(async ({ manager, now }) => {
      const [sql, ...values] = markingUsed([secret], now);
      return manager.queryRunner?.query(sql, values, true);
    });
    return result?.affected === 1;
  }

  async remove(secret: string): Promise<void> {
    await this.database.writeAside(({ manager }) =>
      manager.delete(OidcToken, { secretHash: digestOf(secret) }),
    );
  }
}

/** A refresh locks its session before its tokens, as a revocation does. */
function scriptFor(changes: readonly TokenChanges[]): Statement[] {
  const now = Date.now();
  const issued = changes.flatMap((change) => change.issued);
  const refreshed = issued.flatMap(({ grantId, isForRefresh }) => (isForRefresh ? grantId : []));
  const used = changes.flatMap((change) => change.used ?? []);
  const rows = issued.map(({ secret, grantId, payload, expiresAt }) => [
    digestOf(secret),
    grantId,
    JSON.stringify(payload),
    false,
    expiresAt,
  ]);
  return [
    ...(refreshed.length > 0 ? [markingRefreshed(refreshed, now)] : []),
    ...(used.length > 0 ? [markingUsed(used, now)] : []),
    ...insertsOf('oidc_tokens', COLUMNS, rows),
  ];
}

function markingRefreshed(grantIds: readonly string[], now: number): Statement {
  const [isRefreshed, ...ids] = isIn('grant_id', grantIds);
  return [`UPDATE oidc_grants SET refreshed_at = ? WHERE ${isRefreshed}`, now, ...ids];
}

/** It changes only those that had not been used before. */
function markingUsed(secrets: readonly string[], now: number): Statement {
  const [isUsed, ...hashes] = isIn('secret_hash', secrets.map(digestOf));
  return [
    `UPDATE oidc_tokens SET is_consumed = 1, expires_at = ? WHERE is_consumed = 0 AND ${isUsed}`,
    now + CONSUMED_LIFE_MS,
    ...hashes,
  ];
}
