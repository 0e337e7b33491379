import { Injectable } from '@nestjs/common';
import { Database, isIn } from '@rolebook/database';
import type { Method, UserDetails } from '@rolebook/directory';
import { digestOf } from '@rolebook/passwords';
import { Settings } from '@rolebook/settings';
import { LastUse } from '../user-details/last-use.js';
import {
  type Found,
  type Lookup,
  UserDetailsService,
  type UserRow,
} from '../user-details/user-details.service.js';
import { Session } from './session.entity.js';

interface SessionRow extends UserRow {
  methods: string;
  createdAt: number;
  lastUsedAt: number;
}

function bySession({ idleLimit, absoluteLimit }: Settings['session']): Lookup<string, SessionRow> {
  return {
    select(hashes) {
      const [isAsked, ...values] = isIn('s.secret_hash', hashes);
      return [
        `s.secret_hash AS lookup, s.methods,
          s.created_at AS createdAt, s.last_used_at AS lastUsedAt
        FROM sessions s JOIN users u ON u.id = s.user_id
        WHERE s.last_used_at > ? AND s.created_at > ? AND ${isAsked}`,
        Date.now() - idleLimit,
        Date.now() - absoluteLimit,
        ...values,
      ];
    },
    lookupOf: (hash) => hash,
    credentialOf: (row) => ({
      kind: 'session',
      secretHash: row.lookup,
      signedInAt: row.createdAt,
      methods: row.methods.split(',') as Method[],
    }),
    endOf: (row) => Math.min(row.lastUsedAt + idleLimit, row.createdAt + absoluteLimit),
  };
}

@Injectable()
export class SessionVerifier {
  private readonly load: (hash: string) => Promise<Found<SessionRow> | undefined>;
  private readonly lastUse: LastUse<string>;

  constructor(settings: Settings, database: Database, details: UserDetailsService) {
    this.load = details.loaderFor(bySession(settings.session));
    this.lastUse = LastUse.ofSecrets(database, Session);
  }

  async verify(secret: string): Promise<UserDetails | undefined> {
    const found = await this.load(digestOf(secret));
    if (found) await this.lastUse.note(found.row.lookup, found.row.lastUsedAt);
    return found?.user;
  }
}
