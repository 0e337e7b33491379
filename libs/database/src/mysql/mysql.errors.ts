import type { QueryError } from 'mysql2';
import {
  AT_LIMIT,
  BUSY,
  DatabaseUnavailable,
  Deadlock,
  FULL,
  READ_ONLY,
  UNREACHABLE,
} from '../errors.js';

/** Galera reports a conflict with another node's write as a deadlock too, at COMMIT or before. */
const DEADLOCKS = new Set([1020, 1213]);
const OUTAGES = new Map<number, string>([
  [1205, BUSY],
  ...[3, 1021, 1114].map((errno) => [errno, FULL] as const),
  ...[1036, 1290, 1792, 1836].map((errno) => [errno, READ_ONLY] as const),
  // Connections in all, threads, connections of one user, a user's quota, prepared statements.
  ...[1040, 1135, 1203, 1226, 1461].map((errno) => [errno, AT_LIMIT] as const),
  // Access denied, shutting down, interrupted, killed.
  ...[1045, 1053, 1317, 1927].map((errno) => [errno, UNREACHABLE] as const),
  // A Galera node that is not ready, or that lost the cluster during a commit.
  ...[1047, 1180].map((errno) => [errno, UNREACHABLE] as const),
]);

/** Keeps the driver's message only: its error also carries the statement, with the values. */
export function failureOf({ errno = 0, sqlState, message }: QueryError): Error {
  if (DEADLOCKS.has(errno)) return new Deadlock(BUSY, { cause: message });
  // An error with no SQL state did not come from the server, but from the way to it.
  const outage = OUTAGES.get(errno) ?? (sqlState === undefined ? UNREACHABLE : undefined);
  return outage ? new DatabaseUnavailable(outage, { cause: message }) : new Error(message);
}
