import { translatable } from '@rolebook/languages';
import { z } from 'zod';
import { attributeChanges } from '../fields/attributes.js';
import { zodError } from '../fields/parse.js';
import {
  CONTROLS,
  externalId,
  line,
  normalized,
  optional,
  text,
  wellFormedText,
} from '../fields/text.js';
import { grantRef, primaryRoleRef } from '../roles/role.fields.js';

const EMAIL_PART = String.raw`[^@\s${CONTROLS}]+`;

export const username = line(254, { characters: ':', name: 'colon' }).min(1);

export const MAX_PASSWORD_LENGTH = 256;

export const password = normalized(wellFormedText, MAX_PASSWORD_LENGTH)
  .min(8)
  .max(MAX_PASSWORD_LENGTH)
  .meta({ title: translatable('Password'), format: 'password' });

/** The one set of rules behind validation, HAL-FORMS, OpenAPI, the pages and the import. */
export const userFields = {
  username: username.nullish().meta({ title: translatable('Username') }),
  email: optional(
    text(254).regex(
      new RegExp(`^(?:${EMAIL_PART}@${EMAIL_PART})?$`),
      zodError({ code: 'invalid-email' }),
    ),
  ).meta({ title: translatable('Email'), 'x-input': 'email' }),
  firstName: optional(line(254)).meta({ title: translatable('First name') }),
  lastName: optional(line(254)).meta({ title: translatable('Last name') }),
  mobile: optional(line(254)).meta({ title: translatable('Mobile'), 'x-input': 'tel' }),
  language: optional(
    text(64).refine((tag) => !tag || isLanguageTag(tag), zodError({ code: 'invalid-language' })),
  ).meta({ title: translatable('Language') }),
  externalId,
  attributes: attributeChanges.optional().meta({ title: 'Attributes', 'x-input': 'textarea' }),
  enabled: z.boolean().optional().meta({ title: 'Enabled' }),
  role: primaryRoleRef.optional().meta({ title: 'Main role' }),
  roles: z.array(grantRef).max(1000).optional().meta({ title: 'Roles' }),
  password: password.nullish(),
};

function isLanguageTag(tag: string): boolean {
  try {
    Intl.getCanonicalLocales(tag);
    return true;
  } catch {
    return false;
  }
}
