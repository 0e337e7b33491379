import { z } from 'zod';
import { id } from '../fields/id.js';
import { expiry } from '../fields/instant.js';
import { zodError } from '../fields/parse.js';
import { ignored, line, linkFields, optional, paragraph } from '../fields/text.js';

export const roleName = line(100, { characters: ',', name: 'comma' })
  .min(1)
  .meta({ title: 'Name' });

export const roleDescription = optional(paragraph(255)).meta({ title: 'Description' });

export const permission = line(100, { characters: String.raw`,\s`, name: 'comma-or-space' }).min(1);

const MAX_HOURS = 365 * 24;
const NO_HOURS = zodError({ code: 'out-of-range', min: 1, max: MAX_HOURS });

export const hours = z.int(NO_HOURS).min(1, NO_HOURS).max(MAX_HOURS, NO_HOURS);

/** A role as a request names it, with the end of its grant where that applies. */
export interface RoleRef {
  id?: number;
  name?: string;
  /** Present if the role is to be created when it is missing. */
  description?: string | null;
  expiresAt?: number | null;
  /** The name came as bare text, which is also how a form sends an id. */
  mayBeId?: boolean;
}

const refFields = {
  id: id.optional(),
  name: roleName.optional(),
  description: roleDescription,
  permissions: ignored,
  includes: ignored,
  builtIn: ignored,
  requiresSecondFactor: ignored,
  provisioned: ignored,
  approvers: ignored,
  maxHours: ignored,
  externalId: ignored,
  ...linkFields,
};

function refOf(object: z.ZodType<RoleRef>): z.ZodType<RoleRef> {
  return z
    .union([roleName, id, object], zodError({ code: 'invalid-role' }))
    .transform((ref): RoleRef => {
      if (typeof ref === 'string') return { name: ref, mayBeId: true };
      return typeof ref === 'number' ? { id: ref } : ref;
    })
    .refine(
      (ref) => ref.id !== undefined || ref.name !== undefined,
      zodError({ code: 'role-needs-id-or-name' }),
    );
}

export const roleRef = refOf(z.strictObject(refFields));

/** The main role may be copied from `roles`, where it has an `expiresAt` of null. */
export const primaryRoleRef = refOf(
  z.strictObject({
    ...refFields,
    expiresAt: z.null(zodError({ code: 'primary-role-with-end' })).optional(),
  }),
);

export const grantRef = refOf(z.strictObject({ ...refFields, expiresAt: expiry }));
