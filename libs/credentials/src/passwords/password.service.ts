import { Injectable } from '@nestjs/common';
import { Database } from '@rolebook/database';
import {
  type Actor,
  enforce,
  type PasswordChange,
  policy,
  Refusal,
  type User,
  UserEditor,
  UserReader,
  withFreshActor,
} from '@rolebook/directory';
import { Passwords } from '@rolebook/passwords';
import { SignInLog } from '../sign-in-log/sign-in-log.js';
import { attemptOf, Throttle } from '../throttle/throttle.js';

@Injectable()
export class PasswordService {
  constructor(
    private readonly database: Database,
    private readonly reader: UserReader,
    private readonly editor: UserEditor,
    private readonly passwords: Passwords,
    private readonly throttle: Throttle,
    private readonly signIns: SignInLog,
  ) {}

  /** `address` is the caller's, since a wrong current password counts as a failed sign-in. */
  async change(caller: Actor, id: number, input: PasswordChange, address: string): Promise<void> {
    const user = await this.reader.get(id);
    enforce(policy.setPassword(caller, user));
    const isOwn = caller.id === id;
    if (isOwn) await this.requireCurrent(user, input.currentPassword, address);
    const passwordHash = await this.passwords.hash(input.password);
    await this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        // The user may have gained a role, or another password, while the hashes were computed.
        const before = await this.reader.get(id, tx);
        if (isOwn && before.passwordVersion !== user.passwordVersion) {
          throw new Refusal('conflict', { code: 'password-changed' });
        }
        await this.editor.update(tx, actor, [
          { before, after: { ...before, passwordHash }, isConfirmed: isOwn },
        ]);
      }),
    );
  }

  private async requireCurrent(
    user: User,
    given: string | undefined,
    address: string,
  ): Promise<void> {
    if (!given) throw Refusal.invalid('currentPassword', { code: 'current-password-required' });
    const attempt = attemptOf(user.username, address, 'confirm');
    const isRight = await this.signIns.recordIfFailed(
      this.throttle.verify(attempt, user.passwordHash, given),
      { visitor: { address }, user, methods: ['pwd'] },
      'wrong-password',
    );
    if (!isRight) {
      throw Refusal.invalid('currentPassword', { code: 'wrong-password' });
    }
  }
}
