import { Injectable } from '@nestjs/common';
import {
  type Found,
  type Lookup,
  type Proof,
  SignInLog,
  UserDetailsService,
  type UserRow,
  type Visitor,
} from '@rolebook/credentials';
import { Database, isIn, type Transaction } from '@rolebook/database';
import {
  type Actor,
  enforce,
  policy,
  Refusal,
  systemActor,
  UserEditor,
  withFreshActor,
} from '@rolebook/directory';
import type { Account } from '../model/account.js';
import type { Provider } from '../model/provider.entity.js';
import { AccountMatcher, AccountRefused, type Match } from './account-matcher.js';
import { Attempts, type Callback, lapsed } from './attempts.js';
import { IdentityWriter } from './identity-writer.js';

const BY_IDENTITY: Lookup<number, UserRow> = {
  select(ids) {
    const [isAsked, ...values] = isIn('i.id', ids);
    return [
      `CAST(i.id AS CHAR) AS lookup FROM identities i JOIN users u ON u.id = i.user_id WHERE ${isAsked}`,
      ...values,
    ];
  },
  lookupOf: String,
  credentialOf: () => ({ kind: 'first-step' }),
};

/** What a test sign-in found. */
export interface Trial {
  account: Account;
  outcome: Match | Refusal;
}

/** Finds the user who has signed in at a provider. It links or creates them the first time. */
@Injectable()
export class ProviderVerifier {
  private readonly load: (identityId: number) => Promise<Found<UserRow> | undefined>;

  constructor(
    private readonly database: Database,
    private readonly attempts: Attempts,
    private readonly matcher: AccountMatcher,
    private readonly editor: UserEditor,
    private readonly writer: IdentityWriter,
    private readonly signIns: SignInLog,
    details: UserDetailsService,
  ) {
    this.load = details.loaderFor(BY_IDENTITY);
  }

  async prove(callback: Callback, visitor: Visitor): Promise<Proof> {
    try {
      return await this.verify(callback);
    } catch (error) {
      const isRefused = error instanceof AccountRefused;
      if (error instanceof Refusal) {
        const attempt = {
          visitor,
          user: isRefused ? error.user : undefined,
          methods: ['fed'] as const,
        };
        this.signIns.record(isRefused ? 'refused' : 'failed', attempt, error.reason.code);
      }
      throw error;
    }
  }

  /** What `prove` would do. It changes nothing. */
  async test(admin: Actor, callback: Callback): Promise<Trial> {
    enforce(policy.administer(admin));
    const { provider } = callback;
    const account = await this.attempts.accountOf(callback);
    try {
      return {
        account,
        outcome: await this.database.dryRun((tx) => this.admit(tx, provider, account)),
      };
    } catch (error) {
      if (error instanceof Refusal) return { account, outcome: error };
      throw error;
    }
  }

  private async verify(callback: Callback): Promise<Proof> {
    const account = await this.attempts.accountOf(callback);
    const { provider, match } = await this.database.write(async (tx) => {
      const current = await this.attempts.spend(tx, callback);
      return { provider: current, match: await this.admit(tx, current, account) };
    });
    const found = match.identity && (await this.load(match.identity.id));
    if (!found) throw lapsed();
    const { signedInAt } = account;
    return {
      user: found.user,
      methods: provider.trustsSecondFactor ? ['fed', 'mfa'] : ['fed'],
      signedInAt,
    };
  }

  private admit(tx: Transaction, provider: Provider, account: Account): Promise<Match> {
    return withFreshActor(systemActor(`provider:${provider.name}`), async (_, system) => {
      const actor = { ...system, isRelaying: true };
      const match = await this.matcher.match(tx, actor, provider, account);
      const { before, after } = match;
      if (before) await this.editor.update(tx, actor, [{ before, after }]);
      else await this.editor.insert(tx, actor, [after]);
      if (tx.isDryRun) return match;
      const identity =
        match.identity ?? (await this.writer.link(tx, actor, after, provider, account));
      await this.writer.noteUse(tx, identity, account);
      return { ...match, identity };
    })(tx);
  }
}
