import { Injectable } from '@nestjs/common';
import { Admission, AnswerCache, BasicVerifier } from '@rolebook/credentials';
import { Database } from '@rolebook/database';
import type { UserDetails } from '@rolebook/directory';
import { LdapError, type Rdn } from '@rolebook/ldap';
import { LdapTree } from './ldap-tree.js';

export interface Bind {
  dn: string;
  /** As they were at the bind. */
  user: UserDetails;
  key: string;
}

/** Binds pass the same verifiers, throttle and policy as HTTP Basic. */
@Injectable()
export class LdapBinds {
  private count = 0;

  constructor(
    private readonly tree: LdapTree,
    private readonly verifier: BasicVerifier,
    private readonly admission: Admission,
    private readonly cache: AnswerCache<UserDetails>,
    private readonly database: Database,
  ) {}

  async verify(dn: readonly Rdn[], password: string, address: string): Promise<Bind> {
    const { branch, name } = this.tree.locate(dn) ?? {};
    if (branch !== 'people' || name === undefined)
      throw new LdapError(
        'invalidCredentials',
        `Bind as uid=NAME,${this.tree.branchDn('people')}.`,
      );
    const user = await this.admission.admit(
      await this.verifier.verify(name, password, { address }, 'relayed'),
    );
    if (!user)
      throw new LdapError(
        'invalidCredentials',
        'The name or the password is wrong. Accounts with a second factor use a token.',
      );
    return { dn: this.tree.userDn(user.username), user, key: String(++this.count) };
  }

  /**
   * Reads the bound user again, since a connection outlives changes to them. Returns undefined if
   * the bind has ended.
   */
  async current({ user, key }: Bind): Promise<UserDetails | undefined> {
    const cached = await this.cache.get(key);
    if (cached) return cached;
    const keep = this.cache.prepare(key);
    const current = await this.admission.admit(await user.reload(this.database.reader));
    if (current) keep(current, current);
    return current;
  }
}
