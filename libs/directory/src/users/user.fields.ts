import { z } from 'zod';
import { CONTROLS, line, optional, text, wellFormedText } from '../fields/text.js';
import { grantRef, primaryRoleRef } from '../roles/role.fields.js';

const EMAIL_PART = String.raw`[^@\s${CONTROLS}]+`;

export const username = line(254, { characters: ':', name: 'colon' }).min(1);

export const password = wellFormedText
  .normalize('NFC')
  .min(8)
  .max(256)
  .meta({ title: 'Password', format: 'password' });

/** The one set of rules behind validation, HAL-FORMS, OpenAPI, the pages and the import. */
export const userFields = {
  username: username.nullish().meta({ title: 'Username' }),
  email: optional(
    text(254).regex(new RegExp(`^(?:${EMAIL_PART}@${EMAIL_PART})?$`), 'must be an email address'),
  ).meta({ title: 'Email', 'x-input': 'email' }),
  firstName: optional(line(254)).meta({ title: 'First name' }),
  lastName: optional(line(254)).meta({ title: 'Last name' }),
  mobile: optional(line(254)).meta({ title: 'Mobile', 'x-input': 'tel' }),
  enabled: z.boolean().optional().meta({ title: 'Enabled' }),
  role: primaryRoleRef.optional().meta({ title: 'Primary role' }),
  roles: z.array(grantRef).max(1000).optional().meta({ title: 'Roles' }),
  password: password.nullish(),
};
