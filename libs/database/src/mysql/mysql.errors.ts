import type { QueryError } from 'mysql2';
import { BUSY, DatabaseUnavailable, Deadlock, FULL, READ_ONLY, UNREACHABLE } from '../errors.js';

const DEADLOCKS = new Set([1020, 1213]);
const OUTAGES = new Map<number, string>([
  [1205, BUSY],
  ...[3, 1021, 1114].map((errno) => [errno, FULL] as const),
  ...[1036, 1290, 1792, 1836].map((errno) => [errno, READ_ONLY] as const),
  // Too many connections, access denied, shutting down, interrupted, killed.
  ...[1040, 1045, 1053, 1317, 1927].map((errno) => [errno, UNREACHABLE] as const),
]);

/** Keeps the driver's message only: its error also carries the statement, with the values. */
export function failureOf({ errno = 0, sqlState, message }: QueryError): Error {
  if (DEADLOCKS.has(errno)) return new Deadlock(BUSY, { cause: message });
  // An error with no SQL state did not come from the server, but from the way to it.
  const outage = sqlState === undefined ? UNREACHABLE : OUTAGES.get(errno);
  return outage ? new DatabaseUnavailable(outage, { cause: message }) : new Error(message);
}
