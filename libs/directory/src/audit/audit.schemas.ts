import { pageRequest } from '@rolebook/database';
import { z } from 'zod';
import { fromTime, term, untilTime } from '../fields/query.js';

export const auditQuery = pageRequest(['id'], 'id,desc').safeExtend({
  actor: term.optional().describe('The id or username of who made the change.'),
  user: term.optional().describe('The id or username of the user who was changed.'),
  role: term.optional().describe('The id or name of a role that was changed, granted or revoked.'),
  since: fromTime.optional().describe('From this time, or this day in UTC.'),
  until: untilTime.optional().describe('Up to and including this time, or this day in UTC.'),
});
export type AuditQuery = z.output<typeof auditQuery>;
