import { Refusal, type RoleResolver } from '@rolebook/directory';
import { digestOf } from '@rolebook/passwords';
import type { Application } from './application.entity.js';
import type { ApplicationChanges } from './application.schemas.js';
import { editedClaims, rolesIn } from './claim-rules.js';

export function blankApplication(id: number, name: string, clientId: string): Application {
  return {
    id,
    name,
    clientId,
    title: name,
    url: null,
    product: null,
    roles: [],
    requiresSecondFactor: false,
    redirectUris: [],
    postLogoutRedirectUris: [],
    backchannelLogoutUri: null,
    public: false,
    secretHash: null,
    claims: {},
    claimRoles: [],
    limitGroups: false,
    audience: null,
    apiIds: [],
    apis: [],
    serviceUser: null,
    deviceFlow: false,
  };
}

/**
 * The application with the changes applied, but for `apis` and `serviceUser`, which need a look-up.
 * Null puts a field back to its default.
 */
export function editedApplication(
  application: Application,
  changes: ApplicationChanges,
  resolver: RoleResolver,
): Application {
  for (const field of ['name', 'clientId'] as const) {
    if ((changes[field] ?? application[field]) !== application[field]) {
      throw Refusal.ofFaults('conflict', [{ field, reason: { code: 'fixed-application-field' } }]);
    }
  }
  const {
    title = application.title,
    url = application.url,
    product = application.product,
    requiresSecondFactor = application.requiresSecondFactor,
    redirectUris = application.redirectUris,
    postLogoutRedirectUris = application.postLogoutRedirectUris,
    backchannelLogoutUri = application.backchannelLogoutUri,
    public: isPublic = application.public,
    limitGroups = application.limitGroups,
    audience = application.audience,
    deviceFlow = application.deviceFlow,
    clientSecret,
  } = changes;
  if (isPublic && clientSecret)
    throw Refusal.invalid('clientSecret', { code: 'secret-for-public-client' });
  const secretHash = clientSecret ? digestOf(clientSecret) : application.secretHash;
  const named = (changes.roles ?? []).map((ref, n) => resolver.existing(ref, `roles[${n}]`));
  const claims = changes.claims
    ? editedClaims(application.claims, changes.claims, resolver)
    : application.claims;
  return {
    ...application,
    title: title ?? application.name,
    url,
    product,
    roles:
      changes.roles === undefined
        ? application.roles
        : [...new Set(named)].toSorted((a, b) => a.id - b.id),
    requiresSecondFactor,
    redirectUris: redirectUris ?? [],
    postLogoutRedirectUris: postLogoutRedirectUris ?? [],
    backchannelLogoutUri,
    public: isPublic,
    secretHash: isPublic ? null : secretHash,
    claims,
    claimRoles: rolesIn(claims, resolver.catalog),
    limitGroups,
    audience,
    deviceFlow,
  };
}
