import { z } from 'zod';

const LAST_INSTANT = Date.UTC(9999, 11, 31, 23, 59, 59, 999);

/** Inside the directory, an instant is a number of milliseconds since 1970. */
export const instant = z.iso
  .datetime({ offset: true, error: 'must be an ISO 8601 time, such as 2030-01-31T17:00:00Z' })
  .transform((text) => Math.min(Date.parse(text), LAST_INSTANT));

/** Null means never. */
export const expiry = instant
  .refine((time) => time > Date.now(), 'must be in the future')
  .nullish()
  .meta({ title: 'Ends' });

export function formatIso(time: number): string;
export function formatIso(time: number | null): string | null;
export function formatIso(time: number | null): string | null {
  return time === null ? null : new Date(time).toISOString();
}

/** Makes expiries comparable. */
export function endOf(expiresAt: number | null): number {
  return expiresAt ?? Infinity;
}
