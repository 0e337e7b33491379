/** Faults in the fields of a sign-in provider. Each text follows the field's name. */
export const PROVIDER_FIELD_TEXTS = {
  'fixed-provider-name': 'cannot change, because it is part of the callback address',
  'invalid-issuer':
    'must begin with https://, or with http:// on a loopback address, and have no query, fragment or password',
  'discovery-document-as-issuer':
    'must be the issuer, not its discovery document: leave out /.well-known/openid-configuration',
  'shared-entra-issuer':
    'must be the issuer of your own tenant, such as https://login.microsoftonline.com/TENANT-ID/v2.0. This one is shared with people outside your organization',
  'new-issuer-needs-secret':
    'must be given again when the issuer changes, so that the stored one is never sent to another host',
  'secret-looks-sealed': 'must be the secret itself, not the sealed value from a backup',
  'invalid-domain': 'must be a domain name such as example.com, with no @ and no wildcard',
  'invalid-organization': "must be the organization's name as it stands in its address on GitHub",
  'organization-needs-github': 'can be given only for the kind github',
  'create-users-unlimited':
    'needs domains, or on GitHub an organization, to say who may become a user',
} as const;
