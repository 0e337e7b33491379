import { attributeName, line, roleRef, zodError } from '@rolebook/directory';
import { z } from 'zod';

export const MAX_ROLE_VALUES = 50;

/** Without regard to case, since some JSON parsers would take `Email` for `email`. */
const RESERVED = new Set(
  [
    // Those of JWT, OpenID Connect and OAuth.
    'iss sub aud exp nbf iat jti auth_time nonce acr amr azp at_hash c_hash s_hash sub_jwk',
    'sid events scope client_id cnf act may_act',
    // Rolebook's own.
    'preferred_username name given_name family_name email email_verified groups permissions',
  ].flatMap((names) => names.split(' ')),
);

export const claimName = z
  .string()
  .regex(/^[A-Za-z][\w.:/-]{0,99}$/, zodError({ code: 'invalid-claim-name' }))
  .refine(
    // Every JavaScript object seems to have a `constructor` and the like.
    (name) => !RESERVED.has(name.toLowerCase()) && !(name in Object.prototype),
    zodError({ code: 'reserved-claim' }),
  );

const scalars = [line(1024).min(1), z.number(), z.boolean()] as const;
const INVALID_VALUE = zodError({ code: 'invalid-claim-value' });

export const claimValue = z.union(
  [...scalars, z.array(z.union(scalars, INVALID_VALUE)).max(50)],
  INVALID_VALUE,
);
export type ClaimValue = z.output<typeof claimValue>;

const claimInput = z
  .strictObject({
    attribute: attributeName.optional(),
    value: claimValue.optional(),
    byRole: z
      .array(z.strictObject({ role: roleRef, value: claimValue }))
      .max(MAX_ROLE_VALUES)
      .refine((entries) => entries.length > 0, zodError({ code: 'empty-value' }))
      .optional(),
    list: z.boolean().optional(),
  })
  .refine(
    ({ list, ...sources }) =>
      Object.keys(sources).length === 1 && (list === undefined || 'byRole' in sources),
    zodError({ code: 'invalid-claim' }),
  );
export type ClaimInput = z.output<typeof claimInput>;

export interface ClaimChanges {
  /** Null removes a claim. */
  values: Readonly<Record<string, ClaimInput | null>>;
  /** Whether those that are not named stay. */
  keepsOthers: boolean;
}

/** The names are checked first, since a record would drop `__proto__` in silence. */
export const claimChanges = z
  .preprocess((input, context) => {
    const isRecord = typeof input === 'object' && input !== null && !Array.isArray(input);
    for (const name of isRecord ? Object.keys(input) : []) {
      const [issue] = claimName.safeParse(name).error?.issues ?? [];
      if (issue) context.addIssue({ code: 'custom', path: [name], message: issue.message });
    }
    return input;
  }, z.record(z.string(), claimInput.nullable()).nullable())
  .transform((values): ClaimChanges => ({ values: values ?? {}, keepsOthers: values !== null }));
