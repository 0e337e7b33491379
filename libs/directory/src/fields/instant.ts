import { translatable } from '@rolebook/languages';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { zodError } from './parse.js';

export const HOUR_MS = 60 * 60 * 1000;
export const DAY_MS = 24 * HOUR_MS;

const dates = new LRUCache<number, string>({
  max: 2000,
  memoMethod: (day) => new Date(day * DAY_MS).toISOString().slice(0, -'T00:00:00.000Z'.length),
});

const LAST_INSTANT = Date.UTC(9999, 11, 31, 23, 59, 59, 999);

/** Inside the directory, an instant is a number of milliseconds since 1970. */
export const instant = z.iso
  .datetime({ offset: true, error: zodError({ code: 'invalid-time' }) })
  .transform((text) => Math.min(Date.parse(text), LAST_INSTANT));

/** Null means never. */
export const expiry = instant
  .refine((time) => time > Date.now(), zodError({ code: 'not-in-future' }))
  .nullish()
  .meta({ title: translatable('Ends') });

export function formatIso(time: number): string;
export function formatIso(time: number | null): string | null;
export function formatIso(time: number | null): string | null {
  if (time === null) return null;
  // A page of users has dozens of times on few days, and `toISOString` takes twice as long.
  const day = Math.floor(time / DAY_MS);
  const ms = time - day * DAY_MS;
  const clock = `${pad(ms / 3_600_000)}:${pad((ms / 60_000) % 60)}:${pad((ms / 1000) % 60)}`;
  return `${dates.get(day) ?? dates.memo(day)}T${clock}.${pad((ms % 1000) / 10)}${ms % 10}Z`;
}

function pad(value: number): string {
  return `${value < 10 ? '0' : ''}${Math.floor(value)}`;
}

/** Makes expiries comparable. */
export function endOf(expiresAt: number | null): number {
  return expiresAt ?? Infinity;
}
