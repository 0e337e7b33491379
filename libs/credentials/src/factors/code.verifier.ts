import { Injectable } from '@nestjs/common';
import { Database, type SideTransaction, Vault } from '@rolebook/database';
import { Refusal, Throttled, type UserDetails } from '@rolebook/directory';
import { Settings } from '@rolebook/settings';
import { lockUser } from '../sessions/session-store.js';
import { SignInLog, type Visitor } from '../sign-in-log/sign-in-log.js';
import { endOfBlock } from '../throttle/throttle-rules.js';
import type { Proof } from '../user-details/proof.js';
import { CodeFailures } from './code-failures.entity.js';
import { Factor } from './factor.entity.js';
import { spendRecoveryCode } from './recovery-codes.js';
import { findStep } from './totp.js';

/** Checks the code of an authenticator app, or a recovery code, within the account's limit. */
@Injectable()
export class CodeVerifier {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly vault: Vault,
    private readonly signIns: SignInLog,
  ) {}

  /** A code is only ever a second step. `user` is the one whose sign-in is pending, if it still is. */
  async prove(user: UserDetails | undefined, code: string, visitor: Visitor): Promise<Proof> {
    if (!user) throw new Refusal('signed-out', { code: 'sign-in-lapsed' });
    const isRight = await this.signIns.recordIfFailed(
      this.verify(user.id, code),
      { visitor, user, methods: ['otp'] },
      'wrong-code',
    );
    if (!isRight) throw Refusal.invalid('code', { code: 'wrong-code' });
    return { user, methods: ['otp'] };
  }

  /** Spends the code. Throws {@link Throttled} instead of telling, while the account is blocked. */
  private verify(userId: number, code: string): Promise<boolean> {
    return this.database.writeAside(async (tx) => {
      const { manager, now } = tx;
      // Guesses take turns on all instances, so none slips past the limit and no code counts twice.
      await lockUser(tx, userId);
      const tally = await manager.findOneBy(CodeFailures, { userId });
      if (tally && tally.blockedUntil > now)
        throw new Throttled(Math.ceil((tally.blockedUntil - now) / 1000));
      const isRight =
        (await this.spendTotp(tx, userId, code)) || (await spendRecoveryCode(tx, userId, code));
      if (tally) await manager.delete(CodeFailures, { userId });
      if (isRight) return true;
      const failures = (tally?.failures ?? 0) + 1;
      await manager.insert(CodeFailures, {
        userId,
        failures,
        blockedUntil: endOfBlock(this.settings.throttle, failures, now),
      });
      return false;
    });
  }

  private async spendTotp(
    { manager, now }: SideTransaction,
    userId: number,
    code: string,
  ): Promise<boolean> {
    for (const { id, seed, counter } of await manager.findBy(Factor, {
      userId,
      type: 'totp',
      confirmed: true,
    })) {
      const step = await findStep(this.vault.open(seed ?? ''), code, now);
      if (step === undefined || step <= counter) continue;
      const { affected } = await manager.update(Factor, { id }, { counter: step, lastUsedAt: now });
      return affected === 1;
    }
    return false;
  }
}
