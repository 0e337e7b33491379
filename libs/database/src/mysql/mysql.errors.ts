import type { QueryError } from 'mysql2';
import { DatabaseUnavailable, Deadlock, type Outage } from '../errors.js';

/** Galera and MySQL's Group Replication report a conflict with another node's write by these too. */
const DEADLOCKS = new Set([1020, 1213, 3101]);
const OUTAGES = new Map<number, Outage>([
  // A lock wait timed out, or a statement ran past the server's own time limit.
  ...[1205, 1969, 3024].map((errno) => [errno, 'database-busy'] as const),
  ...[3, 1021, 1114, 1878, 3675].map((errno) => [errno, 'database-full'] as const),
  // `read_only` and `super_read_only` give 1290. The last two are for InnoDB and for one schema.
  ...[1036, 1290, 1792, 1836, 1874, 3989].map((errno) => [errno, 'database-read-only'] as const),
  // Connections in all, threads, connections of one user, a user's quota, prepared statements,
  // transactions.
  ...[1040, 1135, 1203, 1226, 1461, 1637].map((errno) => [errno, 'database-at-limit'] as const),
  // The password has expired, or the server is in `offline_mode`.
  ...[1820, 3032].map((errno) => [errno, 'database-refuses'] as const),
  // Shutting down (two), interrupted, killed (two), closed for being idle.
  ...[1053, 3168, 1317, 1927, 3169, 4031].map((errno) => [errno, 'database-unreachable'] as const),
  // A cluster's node that is not ready, or that lost the cluster during a commit.
  ...[1047, 1180, 3100].map((errno) => [errno, 'database-unreachable'] as const),
]);

const USE_TLS = 'add ssl-mode to DATABASE_URL, as in ?ssl-mode=VERIFY_IDENTITY&ssl-ca=ca.pem';
/** These replace messages that recommend options of the driver, which DATABASE_URL does not take. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/allowPublicKeyRetrieval/, `This account needs TLS unless the host is loopback: ${USE_TLS}`],
  [/require_secure_transport/, `The server accepts only TLS: ${USE_TLS}`],
  [
    /enableCleartextPlugin|unknown plugin/,
    'The account in DATABASE_URL must use one of the authentication plugins ' +
      'caching_sha2_password, sha256_password and mysql_native_password',
  ],
];

/** Keeps the driver's message only: its error also carries the statement, with the values. */
export function failureOf({ errno = 0, sqlState, message }: QueryError): Error {
  if (DEADLOCKS.has(errno)) return new Deadlock('database-busy', { cause: message });
  // An error with no SQL state did not come from the server, but from the way to it.
  const outage =
    OUTAGES.get(errno) ?? (sqlState === undefined ? 'database-unreachable' : undefined);
  return outage ? new DatabaseUnavailable(outage, { cause: message }) : new Error(message);
}

/** Whatever prevents a connection is an outage, such as a locked account or a blocked host. */
export function connectionFailureOf({ errno = 0, sqlState, message }: QueryError): Error {
  const advice = ADVICE.find(([pattern]) => pattern.test(message))?.[1];
  const hasAnswered = advice !== undefined || sqlState !== undefined;
  const outage = OUTAGES.get(errno) ?? (hasAnswered ? 'database-refuses' : 'database-unreachable');
  return new DatabaseUnavailable(outage, { cause: advice ?? message });
}
