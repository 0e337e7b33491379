import { DatabaseUnavailable } from '@rolebook/database';
import { Throttled, type UserDetails } from '@rolebook/directory';
import {
  type Batch,
  LdapError,
  type Query,
  type Rdn,
  type Result,
  type Session,
} from '@rolebook/ldap';
import { HashingOverloaded } from '@rolebook/passwords';
import type { Bind, LdapBinds } from './ldap-binds.js';
import type { LdapDirectory } from './ldap-directory.js';
import type { LdapObserver } from './ldap-observer.js';

/** One connection's way into the directory. */
export class LdapSession implements Session {
  private bound?: Bind;

  constructor(
    private readonly address: string,
    private readonly binds: LdapBinds,
    private readonly directory: LdapDirectory,
    private readonly observer: LdapObserver,
  ) {}

  get boundDn(): string {
    return this.bound?.dn ?? '';
  }

  async bind(name: readonly Rdn[], password: string): Promise<void> {
    this.bound = await this.binds.verify(name, password, this.address);
  }

  reset(): void {
    this.bound = undefined;
  }

  async confirm(): Promise<UserDetails> {
    const caller = this.bound && (await this.binds.current(this.bound));
    if (caller) return caller;
    this.reset();
    throw new LdapError('insufficientAccessRights', 'Bind first, with credentials that are valid.');
  }

  async candidates(query: Query): Promise<Batch[]> {
    return this.directory.candidates(await this.confirm(), query);
  }

  resultOf(error: unknown): Result {
    // To an application, a blocked account is a wrong password and not a failing server.
    if (error instanceof Throttled) return { code: 'invalidCredentials', message: error.message };
    if (error instanceof HashingOverloaded) return { code: 'busy', message: error.message };
    this.observer.fault(error);
    if (error instanceof DatabaseUnavailable)
      return { code: 'unavailable', message: error.message };
    return { code: 'other', message: 'Something went wrong. The log has more.' };
  }

  note(operation: string, { code }: Result, milliseconds: number): void {
    this.observer.answered(
      { operation, result: code, address: this.address, userId: this.bound?.user.id },
      milliseconds,
    );
  }
}
