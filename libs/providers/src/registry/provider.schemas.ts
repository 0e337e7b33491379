import { pageRequest } from '@rolebook/database';
import { ignored, line, linkFields, optional, roleRef, zodError } from '@rolebook/directory';
import { z } from 'zod';
import { isOnLoopback } from '../model/loopback.js';
import { PROVIDER_KINDS } from '../model/provider.entity.js';

export const MAX_GROUP_ROLES = 200;
const DOMAIN_LABEL = /^(?!-)[\p{L}\p{M}\d-]{1,63}(?<!-)$/u;

function isIssuer(text: string): boolean {
  const url = URL.parse(text);
  if (!url || !/^[!-~]+$/.test(text) || !/^https?:\/\/[^/@?#\\]+(?:\/[^?#\\]*)?$/.test(text))
    return false;
  return url.protocol === 'https:' || isOnLoopback(url);
}

const name = z
  .string()
  .min(1)
  .max(63)
  .regex(/^[a-z0-9-]*$/, zodError({ code: 'invalid-application-name' }))
  .meta({ title: 'Name' });

const issuer = line(500)
  .refine((text) => text === '' || isIssuer(text), zodError({ code: 'invalid-issuer' }))
  .refine(
    (text) => !/\/\.well-known\/openid-configuration\/?$/i.test(text),
    zodError({ code: 'discovery-document-as-issuer' }),
  );

const clientId = z
  .string()
  .trim()
  .min(1)
  .max(255)
  .regex(/^[!-~]*$/, zodError({ code: 'invalid-client-id' }))
  .meta({ title: 'Client id' });

const clientSecret = z
  .string()
  .min(1)
  .max(2000)
  .regex(/^[ -~]*$/, zodError({ code: 'invalid-client-secret' }))
  // Without a key it is stored as it is, and the vault would later fail to open it.
  .refine((text) => !/^sealed:/i.test(text), zodError({ code: 'secret-looks-sealed' }))
  .meta({ title: 'Client secret', format: 'password', writeOnly: true });

const domain = line(253)
  .toLowerCase()
  .refine(
    (text) => text.split('.').every((label) => DOMAIN_LABEL.test(label)),
    zodError({ code: 'invalid-domain' }),
  );

const organization = line(100).refine(
  (text) => /^[\w-]*$/.test(text),
  zodError({ code: 'invalid-organization' }),
);

export const groupRole = z.strictObject({
  group: line(255).min(1).meta({ title: 'Group' }),
  role: roleRef.meta({ title: 'Role' }),
});
export type GroupRole = z.output<typeof groupRole>;

/** The body of both PUT and PATCH. */
export const providerChanges = z.strictObject({
  name: name.optional(),
  title: optional(line(100)).meta({ title: 'Title' }),
  enabled: z.boolean().optional().meta({ title: 'Enabled' }),
  kind: z
    .enum(PROVIDER_KINDS, zodError({ code: 'not-one-of', values: PROVIDER_KINDS }))
    .optional()
    .meta({ title: 'Kind' }),
  issuer: optional(issuer).meta({ title: 'Issuer' }),
  clientId: clientId.optional(),
  clientSecret: clientSecret.optional(),
  domains: z.array(domain).max(100).nullish().meta({ title: 'Domains' }),
  organization: optional(organization).meta({ title: 'Organization' }),
  createUsers: z.boolean().optional().meta({ title: 'Create users' }),
  roles: z.array(roleRef).max(1000).nullish().meta({ title: 'Roles of new users' }),
  groupRoles: z.array(groupRole).max(MAX_GROUP_ROLES).nullish(),
  trustsSecondFactor: z.boolean().optional().meta({ title: 'Counts as two factors' }),
  id: ignored,
  callbackUri: ignored,
  ...linkFields,
});
export type ProviderChanges = z.output<typeof providerChanges>;

export const newProvider = providerChanges.extend({ name, clientId, clientSecret });
export type NewProvider = z.output<typeof newProvider>;

export const providerQuery = pageRequest(['id', 'name']);
