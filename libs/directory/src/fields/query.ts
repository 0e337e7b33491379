import { z } from 'zod';
import { DAY_MS, instant } from './instant.js';
import { zodError } from './parse.js';
import { line } from './text.js';

export const flag = z
  .enum(['true', 'false'], zodError({ code: 'not-true-or-false' }))
  .transform((text) => text === 'true');

export const term = line(254);

/** The id that a filter's value spells, if it spells one. */
export function idIn(text: string): number | undefined {
  return /^[1-9]\d{0,14}$/.test(text) ? Number(text) : undefined;
}

const NO_TIME = zodError({ code: 'invalid-date-or-time' });
const day = z.iso.date(NO_TIME).transform((text) => Date.parse(text));

/** What a page's input for a time sends without JavaScript. */
const zoneless = z.iso
  .datetime({ local: true, error: NO_TIME })
  .transform((text) => Date.parse(`${text}Z`))
  .refine(Number.isFinite, NO_TIME);

/** A time, or a day in UTC from its first or up to its last instant. */
export const fromTime = z.union([instant, day, zoneless], NO_TIME);
export const untilTime = z.union([instant, day.transform((start) => start + DAY_MS - 1)], NO_TIME);
