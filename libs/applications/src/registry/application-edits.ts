import { Refusal, type RoleResolver } from '@rolebook/directory';
import { digestOf } from '@rolebook/passwords';
import type { Application } from './application.entity.js';
import type { ApplicationChanges } from './application.schemas.js';
import { editedClaims, rolesIn } from './claim-rules.js';

/** The application with the changes applied. Null puts a field back to its default. */
export function editedApplication(
  application: Application,
  changes: ApplicationChanges,
  resolver: RoleResolver,
): Application {
  const { id, name, clientId } = application;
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
    id,
    name,
    clientId,
    title: title ?? name,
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
  };
}
