import { pageRequest } from '@rolebook/database';
import { z } from 'zod';
import { DAY_MS, instant } from '../fields/instant.js';
import { term } from '../fields/query.js';

const error = 'must be an ISO 8601 date or time, such as 2030-01-31 or 2030-01-31T17:00:00Z';
const day = z.iso.date(error).transform((text) => Date.parse(text));

export const auditQuery = pageRequest(['id'], 'id,desc').safeExtend({
  actor: term.optional().describe('The id or username of who made the change.'),
  user: term.optional().describe('The id or username of the user who was changed.'),
  role: term.optional().describe('The id or name of a role that was changed, granted or revoked.'),
  since: z.union([instant, day], error).optional().describe('From this time, or this day in UTC.'),
  until: z
    .union([instant, day.transform((start) => start + DAY_MS - 1)], error)
    .optional()
    .describe('Up to and including this time, or this day in UTC.'),
});
export type AuditQuery = z.output<typeof auditQuery>;
