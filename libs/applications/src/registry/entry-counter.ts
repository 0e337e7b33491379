import { Injectable } from '@nestjs/common';
import { Database } from '@rolebook/database';
import { type Actor, enforce, isGrantOfAny, policy, RoleCatalogCache } from '@rolebook/directory';

/** Of the enabled users. The last three add up to the first. */
export interface EntryCounts {
  enabled: number;
  mayEnter: number;
  lackRole: number;
  lackSecondFactor: number;
}

interface Headcount {
  users: number;
  withFactor: number;
}

/** Counts whom `enter` would let in, for an admin to see. It decides nothing. */
@Injectable()
export class EntryCounter {
  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
  ) {}

  async count(
    actor: Actor,
    roleIds: readonly number[],
    requiresSecondFactor = false,
  ): Promise<EntryCounts> {
    enforce(policy.beAdmin(actor));
    const everyone = await this.everyone();
    const holders = roleIds.length > 0 ? await this.holders(roleIds) : everyone;
    const mayEnter = requiresSecondFactor ? holders.withFactor : holders.users;
    // Users may be added between the two statements.
    const enabled = Math.max(everyone.users, holders.users);
    return {
      enabled,
      mayEnter,
      lackRole: enabled - holders.users,
      lackSecondFactor: holders.users - mayEnter,
    };
  }

  private async everyone(): Promise<Headcount> {
    const [counts] = await this.database.scanner.query<[Headcount]>(
      `SELECT COUNT(*) AS users, COUNT(CASE WHEN has_second_factor = 1 THEN 1 END) AS withFactor
       FROM users WHERE enabled = 1`,
    );
    return counts;
  }

  private async holders(roleIds: readonly number[]): Promise<Headcount> {
    const givers = (await this.catalogs.current()).givers(...roleIds);
    const [isGrant, ...values] = isGrantOfAny([...givers]);
    const [counts] = await this.database.scanner.query<[Headcount]>(
      `SELECT COUNT(DISTINCT u.id) AS users,
         COUNT(DISTINCT CASE WHEN u.has_second_factor = 1 THEN u.id END) AS withFactor
       FROM grants g JOIN users u ON u.id = g.user_id WHERE ${isGrant} AND u.enabled = 1`,
      values,
    );
    return counts;
  }
}
