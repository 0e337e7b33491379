import { Injectable } from '@nestjs/common';
import { Database } from '@rolebook/database';
import type { Holder } from '@rolebook/directory';
import { In } from 'typeorm';
import { AccessRequest, endOfAccess } from './access-request.entity.js';

export interface TracedHolder extends Holder {
  requestId: number | null;
}

/** Finds the request that a grant came from: the one whose approval gave that role until that instant. */
@Injectable()
export class GrantOrigins {
  constructor(private readonly database: Database) {}

  async trace(holders: readonly Holder[]): Promise<TracedHolder[]> {
    const userIds = holders
      .filter(({ expiresAt }) => expiresAt !== null)
      .map(({ user }) => user.id);
    const ids = new Map<string, number>();
    for (const request of await this.requestsOf(userIds)) {
      const end = endOfAccess(request);
      if (end !== null) ids.set([request.userId, request.roleId, end].join(), request.id);
    }
    return holders.map((holder) => ({
      ...holder,
      requestId: ids.get([holder.user.id, holder.grantedRoleId, holder.expiresAt].join()) ?? null,
    }));
  }

  async *traceAll(pages: AsyncIterable<Holder[]>): AsyncGenerator<TracedHolder[]> {
    for await (const holders of pages) yield await this.trace(holders);
  }

  /** By user alone, so that the database does not choose the index of outcomes. */
  private async requestsOf(userIds: number[]): Promise<AccessRequest[]> {
    if (userIds.length === 0) return [];
    return this.database.scanner.find(AccessRequest, {
      select: { id: true, userId: true, roleId: true, hours: true, outcome: true, decidedAt: true },
      where: { userId: In(userIds) },
    });
  }
}
