import { pageRequest } from '@rolebook/database';
import { z } from 'zod';
import { zodError } from '../fields/parse.js';
import { fromTime, idIn, term } from '../fields/query.js';

const at = fromTime
  .optional()
  .describe('A past time, or the start of a day in UTC. It needs audit:read.');

export const accessQuery = pageRequest()
  .safeExtend({
    role: term.optional().describe('The name that the role had at the time, or its id.'),
    permission: term.optional().describe('In place of a role.'),
    application: term
      .optional()
      .describe('In place of a role: its name. It cannot stand beside at.'),
    at,
    user: term
      .transform((text) => idIn(text) ?? 0)
      .optional()
      .describe('The id of the one user to ask about.'),
  })
  .refine((query) => (query.role ?? query.permission ?? query.application) !== undefined, {
    path: ['role'],
    error: zodError({ code: 'role-or-permission-required' }),
  })
  .refine((query) => query.role === undefined || query.permission === undefined, {
    path: ['role'],
    error: zodError({ code: 'role-beside-permission' }),
  })
  .refine(
    (query) => query.application === undefined || (query.role ?? query.permission) === undefined,
    {
      path: ['application'],
      error: zodError({ code: 'application-beside-role' }),
    },
  )
  .refine((query) => query.application === undefined || query.at === undefined, {
    path: ['at'],
    error: zodError({ code: 'application-has-no-history' }),
  });
export type AccessQuery = z.output<typeof accessQuery>;

export const authoritiesQuery = z.strictObject({
  at,
  q: term.optional().describe("Contained in the role's or the permission's name, in any case."),
});
export type AuthoritiesQuery = z.output<typeof authoritiesQuery>;
