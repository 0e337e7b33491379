import type { Lookup, UserRow } from '@rolebook/credentials';
import { isIn } from '@rolebook/database';
import type { Method } from '@rolebook/directory';

/** Who signed in, and by what. */
export interface Holder {
  userId: number;
  methods: readonly Method[];
}

export const BY_HOLDER: Lookup<Holder, UserRow> = {
  select(holders) {
    const [isAsked, ...values] = isIn(
      'u.id',
      holders.map(({ userId }) => userId),
    );
    return [`CONCAT(u.id, '') AS lookup FROM users u WHERE ${isAsked}`, ...values];
  },
  lookupOf: ({ userId }) => String(userId),
  credentialOf: (_row, { methods }) => ({ kind: 'application-session', methods }),
};
