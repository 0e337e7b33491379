import { Injectable } from '@nestjs/common';
import { type Condition, Database, isIn } from '@rolebook/database';
import type { Method, UserDetails } from '@rolebook/directory';
import { digestOf } from '@rolebook/passwords';
import { Settings } from '@rolebook/settings';
import { LastUse } from '../user-details/last-use.js';
import {
  type Lookup,
  UserDetailsService,
  type UserRow,
} from '../user-details/user-details.service.js';

interface SessionRow extends UserRow {
  secretHash: string;
  methods: string;
  signedInAt: number | null;
  createdAt: number;
  lastUsedAt: number;
}

/** A way from some key to the session `s` that it stands for, in pieces of SQL. */
export interface SessionPath<Key> {
  select(keys: readonly Key[]): { lookup: string; join?: string; where: Condition };
  lookupOf(key: Key): string;
}

const BY_SECRET: SessionPath<string> = {
  select: (hashes) => ({ lookup: 's.secret_hash', where: isIn('s.secret_hash', hashes) }),
  lookupOf: (hash) => hash,
};

@Injectable()
export class SessionVerifier {
  private readonly lastUse: LastUse<string>;
  readonly verifyHash: (hash: string) => Promise<UserDetails | undefined>;

  constructor(
    private readonly settings: Settings,
    private readonly details: UserDetailsService,
    database: Database,
  ) {
    this.lastUse = LastUse.ofSecrets(database, 'sessions');
    this.verifyHash = this.verifierFor(BY_SECRET);
  }

  verify(secret: string): Promise<UserDetails | undefined> {
    return this.verifyHash(digestOf(secret));
  }

  /** For a credential that holds as long as a session does, and counts as its use. */
  verifierFor<Key>(path: SessionPath<Key>): (key: Key) => Promise<UserDetails | undefined> {
    const load = this.details.loaderFor(liveSessions(path, this.settings.session));
    return async (key) => {
      const found = await load(key);
      if (found) await this.lastUse.note(found.row.secretHash, found.row.lastUsedAt);
      return found?.user;
    };
  }
}

function liveSessions<Key>(
  path: SessionPath<Key>,
  { idleLimit, absoluteLimit }: Settings['session'],
): Lookup<Key, SessionRow> {
  return {
    select(keys) {
      const {
        lookup,
        join = '',
        where: [isAsked, ...values],
      } = path.select(keys);
      return [
        `${lookup} AS lookup, s.secret_hash AS secretHash, s.methods,
          s.signed_in_at AS signedInAt, s.created_at AS createdAt, s.last_used_at AS lastUsedAt
        FROM sessions s JOIN users u ON u.id = s.user_id ${join}
        WHERE s.last_used_at > ? AND s.created_at > ? AND ${isAsked}`,
        Date.now() - idleLimit,
        Date.now() - absoluteLimit,
        ...values,
      ];
    },
    lookupOf: path.lookupOf,
    credentialOf: ({ secretHash, signedInAt, createdAt, methods }) => ({
      kind: 'session',
      secretHash,
      signedInAt: signedInAt ?? createdAt,
      methods: methods.split(',') as Method[],
    }),
    endOf: (row) => Math.min(row.lastUsedAt + idleLimit, row.createdAt + absoluteLimit),
  };
}
