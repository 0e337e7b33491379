import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable, Logger, type OnModuleDestroy } from '@nestjs/common';
import { AppearanceCache } from '@rolebook/appearance';
import { Database } from '@rolebook/database';
import { HOUR_MS, policy, UserReader } from '@rolebook/directory';
import { Outbox } from '@rolebook/mail';
import { LRUCache } from 'lru-cache';
import PQueue from 'p-queue';
import { MoreThan } from 'typeorm';
import { networkOf } from '../throttle/throttle.js';
import { linkMail } from './link-mail.js';
import { PasswordLinkStore } from './password-link-store.js';
import { PasswordLink } from './password-link.entity.js';

/** Since a link lasts an hour, whoever meets this limit has good ones in their mailbox. */
const MAX_LINKS_PER_USER = 3;
const MAX_REQUESTS_PER_ADDRESS = 20;
const ADDRESS_WINDOW_MS = HOUR_MS;
const MAX_ADDRESSES = 20_000;
const MAX_WAITING = 200;

/** Mails a link to whoever has forgotten their password. Anyone may ask, so nothing is audited. */
@Injectable()
export class ForgottenPasswords implements OnModuleDestroy {
  private readonly logger = new Logger(ForgottenPasswords.name);
  private readonly waiting = new PQueue({ concurrency: 1 });
  /** Counts unknown names too, or what is left of the limit would tell which names exist. */
  private readonly requests = new LRUCache<string, number>({
    maxSize: MAX_ADDRESSES,
    sizeCalculation: () => 1,
    ttl: ADDRESS_WINDOW_MS,
    noUpdateTTL: true,
  });

  constructor(
    private readonly database: Database,
    private readonly store: PasswordLinkStore,
    private readonly users: UserReader,
    private readonly outbox: Outbox,
    private readonly appearance: AppearanceCache,
  ) {}

  /** Returns before the name is looked up, so neither the answer nor its time depends on it. */
  request(name: string, address: string): void {
    this.store.requireConfigured({ byMail: true });
    const network = networkOf(address);
    const count = (this.requests.get(network) ?? 0) + 1;
    this.requests.set(network, count);
    if (count > MAX_REQUESTS_PER_ADDRESS || this.waiting.size >= MAX_WAITING) return;
    this.waiting
      .add(() => this.mailLink(name))
      .catch((error: unknown) =>
        this.logger.warn(`A password link was not made: ${String(error)}`),
      );
  }

  onModuleDestroy(): Promise<void> {
    return this.waiting.onIdle();
  }

  private async mailLink(name: string): Promise<void> {
    await nextTurn();
    // Every name takes the write lock, so that the next write's wait tells little either.
    await this.database.write(async (tx) => {
      const user = await this.users.byTypedName(name, 'username', tx);
      if (!user?.enabled || !user.email || !policy.receivePasswordLink(user).allowed) return;
      const live = { userId: user.id, purpose: 'forgotten', expiresAt: MoreThan(tx.now) } as const;
      if ((await tx.manager.countBy(PasswordLink, live)) >= MAX_LINKS_PER_USER) return;
      const link = this.store.draft(tx, user, { purpose: 'forgotten', issuerId: null });
      await tx.manager.insert(PasswordLink, link);
      await this.outbox.add(tx, [
        linkMail(user, user.email, link, await this.appearance.current()),
      ]);
    });
  }
}
