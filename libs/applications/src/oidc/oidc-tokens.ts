import { Injectable } from '@nestjs/common';
import { batchedRead, Database, purge, Sweep } from '@rolebook/database';
import { DAY_MS } from '@rolebook/directory';
import { digestOf } from '@rolebook/passwords';
import { In, LessThan, MoreThan } from 'typeorm';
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

@Injectable()
export class OidcTokens {
  private readonly load = batchedRead(async (hashes: readonly string[]) => {
    const tokens = await this.database.reader.findBy(OidcToken, {
      secretHash: In(hashes),
      expiresAt: MoreThan(Date.now()),
    });
    return hashes.map((hash) => tokens.find(({ secretHash }) => secretHash === hash));
  });

  constructor(private readonly database: Database) {}

  @Sweep()
  sweep(): Promise<void> {
    return purge(this.database, OidcToken, { expiresAt: LessThan(Date.now()) }, 'writeAside');
  }

  /** If its application session has just been revoked, so has the token, and nothing is stored. */
  save(
    secret: string,
    token: Pick<OidcToken, 'grantId' | 'payload' | 'expiresAt'>,
    isForRefresh: boolean,
  ): Promise<void> {
    return this.database.writeAside(async ({ manager, forUpdate, now }) => {
      const sessions = await manager.query<unknown[]>(
        `SELECT 1 FROM oidc_grants WHERE grant_id = ? ${forUpdate}`,
        [token.grantId],
      );
      if (sessions.length === 0) return;
      if (isForRefresh)
        await manager.update(ApplicationSession, { grantId: token.grantId }, { refreshedAt: now });

      await manager.insert(OidcToken, {
        ...token,
        secretHash: digestOf(secret),
        isConsumed: false,
      });
    });
  }

  find(secret: string): Promise<OidcToken | undefined> {
    return this.load(digestOf(secret));
  }

  /** True for one caller only, on all instances. */
  async consume(secret: string): Promise<boolean> {
    const { affected } = await this.database.writeAside(({ manager, now }) =>
      manager.update(
        OidcToken,
        { secretHash: digestOf(secret), isConsumed: false },
        { isConsumed: true, expiresAt: now + CONSUMED_LIFE_MS },
      ),
    );
    return affected === 1;
  }

  async remove(secret: string): Promise<void> {
    await this.database.writeAside(({ manager }) =>
      manager.delete(OidcToken, { secretHash: digestOf(secret) }),
    );
  }
}
