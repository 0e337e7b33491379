import { Injectable } from '@nestjs/common';
import { Database, isIn } from '@rolebook/database';
import type { UserDetails } from '@rolebook/directory';
import { digestOf } from '@rolebook/passwords';
import { LastUse } from '../user-details/last-use.js';
import {
  type Found,
  type Lookup,
  UserDetailsService,
  type UserRow,
} from '../user-details/user-details.service.js';

interface TokenRow extends UserRow {
  readOnly: number;
  expiresAt: number | null;
  lastUsedAt: number | null;
}

const BY_TOKEN: Lookup<string, TokenRow> = {
  select(hashes) {
    const [isAsked, ...values] = isIn('t.secret_hash', hashes);
    return [
      `t.secret_hash AS lookup, t.read_only AS readOnly, t.last_used_at AS lastUsedAt,
        t.expires_at AS expiresAt
      FROM access_tokens t JOIN users u ON u.id = t.user_id
      WHERE (t.expires_at IS NULL OR t.expires_at > ?) AND ${isAsked}`,
      Date.now(),
      ...values,
    ];
  },
  lookupOf: (hash) => hash,
  credentialOf: (row) => ({ kind: 'token', readOnly: row.readOnly === 1 }),
  endOf: (row) => row.expiresAt,
};

@Injectable()
export class TokenVerifier {
  private readonly load: (hash: string) => Promise<Found<TokenRow> | undefined>;
  private readonly lastUse: LastUse<string>;

  constructor(database: Database, details: UserDetailsService) {
    this.load = details.loaderFor(BY_TOKEN);
    this.lastUse = LastUse.ofSecrets(database, 'access_tokens');
  }

  async verify(secret: string): Promise<UserDetails | undefined> {
    const found = await this.load(digestOf(secret));
    if (found) await this.lastUse.note(found.row.lookup, found.row.lastUsedAt);
    return found?.user;
  }
}
