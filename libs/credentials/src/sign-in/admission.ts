import { Injectable } from '@nestjs/common';
import { Database } from '@rolebook/database';
import { HOUR_MS, policy, User, type UserDetails } from '@rolebook/directory';
import { In } from 'typeorm';
import { LastUse } from '../user-details/last-use.js';

/** The step after a credential has been verified, in every protocol. */
@Injectable()
export class Admission {
  private readonly lastSeen: LastUse<number>;

  constructor(database: Database) {
    this.lastSeen = new LastUse(database, {
      accuracy: HOUR_MS,
      update: (manager, ids, now) => manager.update(User, { id: In(ids) }, { lastSeenAt: now }),
    });
  }

  /** The user, if what they have proved is enough for a request. */
  async admit(user: UserDetails | undefined): Promise<UserDetails | undefined> {
    if (!user || !policy.beAdmitted(user).allowed) return undefined;
    await this.lastSeen.note(user.id, user.lastSeenAt);
    return user;
  }
}
