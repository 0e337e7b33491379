import { Injectable } from '@nestjs/common';
import { batchesOf, insertMany, type Transaction } from '@rolebook/database';
import { In } from 'typeorm';
import { UnconfirmedEmail } from '../model/unconfirmed-email.entity.js';
import { OnUsersChanged, type UserChange } from './user-changes.js';

/** Stores each user's `hasUnconfirmedEmail`, which `UserEditor` decides. */
@Injectable()
export class UnconfirmedEmails {
  @OnUsersChanged()
  async store({ manager }: Transaction, changes: readonly UserChange[]): Promise<void> {
    const gained: UnconfirmedEmail[] = [];
    const lost: number[] = [];
    for (const { before, after } of changes) {
      if (after?.hasUnconfirmedEmail && !before?.hasUnconfirmedEmail)
        gained.push({ userId: after.id });
      if (before?.hasUnconfirmedEmail && !after?.hasUnconfirmedEmail) lost.push(before.id);
    }
    await insertMany(manager, UnconfirmedEmail, gained);
    for (const batch of batchesOf(lost))
      await manager.delete(UnconfirmedEmail, { userId: In(batch) });
  }
}
