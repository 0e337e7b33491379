import { z } from 'zod';
import { line } from './text.js';

export const flag = z
  .enum(['true', 'false'], 'must be true or false')
  .transform((text) => text === 'true');

export const term = line(254);

/** The id that a filter's value spells, if it spells one. */
export function idIn(text: string): number | undefined {
  return /^[1-9]\d{0,14}$/.test(text) ? Number(text) : undefined;
}
