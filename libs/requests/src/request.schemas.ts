import { pageRequest } from '@rolebook/database';
import { hours, optional, paragraph, roleRef, zodError } from '@rolebook/directory';
import { translatable } from '@rolebook/languages';
import { z } from 'zod';
import { STATES } from './access-request.entity.js';

const prose = paragraph(1000);

export const newRequest = z.strictObject({
  role: roleRef.meta({ title: translatable('Role') }),
  hours: hours.meta({ title: translatable('Hours') }),
  reason: prose.min(1).meta({ title: translatable('Reason') }),
});
export type NewRequest = z.output<typeof newRequest>;

export const verdict = z.strictObject({
  comment: optional(prose).meta({ title: translatable('Comment') }),
});
export type Verdict = z.output<typeof verdict>;

export const requestQuery = pageRequest(['id'], 'id,desc').safeExtend({
  state: z.enum(STATES, zodError({ code: 'not-one-of', values: STATES })).optional(),
});
export type RequestQuery = z.output<typeof requestQuery>;
