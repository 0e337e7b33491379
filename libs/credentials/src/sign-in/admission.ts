import { Injectable } from '@nestjs/common';
import { Database } from '@rolebook/database';
import { HOUR_MS, policy, type UserDetails } from '@rolebook/directory';
import { LastUse } from '../user-details/last-use.js';

/** The step after a credential has been verified, in every protocol. */
@Injectable()
export class Admission {
  private readonly lastSeen: LastUse<number>;

  constructor(database: Database) {
    this.lastSeen = new LastUse(database, {
      table: 'users',
      name: 'last_seen_at',
      key: 'id',
      accuracy: HOUR_MS,
    });
  }

  /** The user, if what they have proved is enough for a request. */
  async admit(user: UserDetails | undefined): Promise<UserDetails | undefined> {
    if (!user || !policy.beAdmitted(user).allowed) return undefined;
    await this.lastSeen.note(user.id, user.lastSeenAt);
    return user;
  }
}
