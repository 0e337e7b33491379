import { pageRequest } from '@rolebook/database';
import { ignored, line, linkFields, optional, roleRef, term, zodError } from '@rolebook/directory';
import { z } from 'zod';
import { claimChanges } from './claim.schemas.js';

const MAX_URL_LENGTH = 2000;
const RUNS_IN_THE_BROWSER = /^(?:javascript|data|vbscript|blob|file|about):$/;

function isAbsoluteUri(text: string): boolean {
  return /^[!-~]+$/.test(text) && URL.canParse(text) && !text.includes('#');
}

const name = z
  .string()
  .min(1)
  .max(63)
  .regex(/^[a-z0-9-]*$/, zodError({ code: 'invalid-application-name' }))
  .meta({ title: 'Name' });

const clientId = z
  .string()
  .min(1)
  .max(255)
  .regex(/^[!-~]*$/, zodError({ code: 'invalid-client-id' }))
  .meta({ title: 'Client id' });

const clientSecret = z
  .string()
  .min(32)
  .max(255)
  .regex(/^[ -~]*$/, zodError({ code: 'invalid-client-secret' }))
  .meta({ title: 'Client secret', format: 'password', writeOnly: true });

const address = line(MAX_URL_LENGTH).refine(
  (text) => {
    const parsed = URL.parse(text);
    return (
      text === '' ||
      (/^https?:\/\/\S+$/i.test(text) && parsed !== null && !parsed.username && !parsed.password)
    );
  },
  zodError({ code: 'invalid-address' }),
);

const url = optional(address).meta({ title: 'Address' });

const backchannelLogoutUri = optional(
  address.refine((text) => !text.includes('#'), zodError({ code: 'invalid-redirect-uri' })),
).meta({ title: 'Back-channel logout URI' });

const audience = optional(
  line(500).refine(
    (text) => text === '' || isAbsoluteUri(text),
    zodError({ code: 'invalid-redirect-uri' }),
  ),
).meta({ title: 'Audience' });

const serviceUser = z
  .union([term, z.int().min(1)], zodError({ code: 'invalid-user' }))
  .nullish()
  .meta({ title: 'Service user' });

const redirectUri = z
  .string()
  .trim()
  .max(MAX_URL_LENGTH)
  .refine(isAbsoluteUri, zodError({ code: 'invalid-redirect-uri' }))
  .refine(
    (text) => !RUNS_IN_THE_BROWSER.test(URL.parse(text)?.protocol ?? ''),
    zodError({ code: 'unsafe-redirect-uri' }),
  );

const redirectUris = z
  .array(redirectUri)
  .max(50)
  .transform((uris) => [...new Set(uris)])
  .nullish();

/** The body of both PUT and PATCH. */
export const applicationChanges = z.strictObject({
  name: name.optional(),
  title: optional(line(100)).meta({ title: 'Title' }),
  url,
  product: optional(line(63)).meta({ title: 'Product' }),
  roles: z.array(roleRef).max(1000).nullish().meta({ title: 'Roles' }),
  requiresSecondFactor: z.boolean().optional().meta({ title: 'Requires a second factor' }),
  redirectUris: redirectUris.meta({ title: 'Redirect URIs' }),
  postLogoutRedirectUris: redirectUris.meta({ title: 'Redirect URIs after signing out' }),
  backchannelLogoutUri,
  public: z.boolean().optional().meta({ title: 'Public client' }),
  claims: claimChanges.optional(),
  limitGroups: z.boolean().optional().meta({ title: 'Limit groups' }),
  audience,
  apis: z.array(line(63)).max(1000).nullish().meta({ title: 'APIs that it may call' }),
  serviceUser,
  deviceFlow: z.boolean().optional().meta({ title: 'Device flow' }),
  clientId: clientId.nullish(),
  clientSecret: clientSecret.optional(),
  id: ignored,
  secret: ignored,
  ...linkFields,
});
export type ApplicationChanges = z.output<typeof applicationChanges>;

/** A product brings a name. */
export const newApplication = applicationChanges.refine((input) => input.name || input.product, {
  error: zodError({ code: 'value-required' }),
  path: ['name'],
  // Also when another field is at fault, so that a form shows all its faults at once.
  when: ({ value }) => typeof value === 'object' && value !== null,
});
export type NewApplication = z.output<typeof newApplication>;

export const applicationQuery = pageRequest(['id', 'name']);

/** For the route that generates a secret: whoever sends it one of their own must be told. */
export const noFields = z.strictObject({});
