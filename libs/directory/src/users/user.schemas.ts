import { pageRequest } from '@rolebook/database';
import { translatable } from '@rolebook/languages';
import { z } from 'zod';
import { id } from '../fields/id.js';
import { expiry } from '../fields/instant.js';
import { zodError } from '../fields/parse.js';
import { flag, fromTime, term } from '../fields/query.js';
import { ignored, linkFields, normalized, text } from '../fields/text.js';
import { roleRef } from '../roles/role.fields.js';
import { MAX_PASSWORD_LENGTH, password, userFields } from './user.fields.js';

const readOnlyFields = {
  id: ignored,
  createdAt: ignored,
  updatedAt: ignored,
  hasSecondFactor: ignored,
  hasUnconfirmedEmail: ignored,
  lastSeenAt: ignored,
  ...linkFields,
};

const passwordConfirm = normalized(z.string(), MAX_PASSWORD_LENGTH)
  .optional()
  .meta({ title: translatable('Confirm password'), format: 'password' });

const confirmationMatches = z.refine<{ password?: string | null; passwordConfirm?: string }>(
  (input) =>
    input.passwordConfirm === undefined || input.passwordConfirm === (input.password ?? ''),
  { path: ['passwordConfirm'], error: zodError({ code: 'passwords-differ' }) },
);

export const newUser = z
  .strictObject({ ...userFields, passwordConfirm, ...readOnlyFields })
  .check(confirmationMatches)
  .refine((user) => typeof (user.username ?? user.email) === 'string', {
    path: ['username'],
    error: zodError({ code: 'username-required' }),
  });
export type NewUser = z.output<typeof newUser>;

/** What the page posts, which offers an invitation in place of a password. */
export const newUserForm = newUser
  .safeExtend({ invite: z.boolean().optional().meta({ title: 'Invite them instead' }) })
  .refine((user) => !user.invite || !user.password, {
    path: ['password'],
    error: zodError({ code: 'password-with-invitation' }),
  });
export type NewUserForm = z.output<typeof newUserForm>;

const notHere = z
  .never(zodError({ code: 'password-not-here', path: '/users/{id}/password' }))
  .optional()
  .meta({ readOnly: true });

/** The body of both PUT and PATCH. */
export const userChanges = z.strictObject({
  ...userFields,
  password: notHere,
  passwordConfirm: notHere,
  ...readOnlyFields,
});
export type UserChanges = Omit<z.output<typeof userChanges>, 'password' | 'passwordConfirm'>;

export const passwordChange = z
  .strictObject({
    currentPassword: z
      .string()
      .optional()
      .meta({ title: translatable('Current password'), format: 'password' }),
    password: password.meta({ title: translatable('New password'), format: 'password' }),
    passwordConfirm,
  })
  .check(confirmationMatches);
export type PasswordChange = z.output<typeof passwordChange>;

export const chosenPassword = z
  .strictObject({ password, passwordConfirm })
  .check(confirmationMatches);

export const emailConfirmation = z.strictObject({
  email: text(254)
    .describe("The user's present email, so that a change in between is not confirmed unseen.")
    .meta({ title: 'Email' }),
});
export type EmailConfirmation = z.output<typeof emailConfirmation>;

export const newGrant = z.strictObject({
  role: roleRef.meta({ title: 'Role' }),
  expiresAt: expiry,
});
export type NewGrant = z.output<typeof newGrant>;

export const newMember = z.strictObject({
  user: z.union([term.min(1), id], zodError({ code: 'invalid-user' })).meta({ title: 'User' }),
  expiresAt: expiry,
});
export type NewMember = z.output<typeof newMember>;

export const grantQuery = pageRequest(['id', 'name']);

const filters = {
  q: term.optional().describe('Contained in the username, email, first or last name, in any case.'),
  username: term.optional().describe('The exact username, in any case.'),
  email: term.optional().describe('The exact email, in any case.'),
  role: term.optional().describe('The name or id of a role that is granted directly.'),
  enabled: flag.optional(),
};

// Last in each query, so that a released search template stays the start of today's.
const signInFilters = {
  hasSecondFactor: flag.optional(),
  notSeenSince: fromTime
    .optional()
    .describe('Has not been seen since this time, or this day in UTC.'),
  createdBefore: fromTime.optional().describe('Was created before this time, or this day in UTC.'),
};

export const userFilters = z.strictObject({ ...filters, ...signInFilters });
export type UserFilters = z.output<typeof userFilters>;

const filteredPage = pageRequest(['id', 'username', 'email', 'lastName', 'createdAt']).safeExtend(
  filters,
);

export const userQuery = filteredPage.safeExtend(signInFilters);
export type UserQuery = z.output<typeof userQuery>;

export const memberQuery = filteredPage.safeExtend({
  effective: flag.optional().describe('Adds those who hold the role through an inclusion.'),
  ...signInFilters,
});
export type MemberQuery = z.output<typeof memberQuery>;
