import { Refusal, type RoleResolver } from '@rolebook/directory';
import type { Application } from './application.entity.js';
import type { ApplicationChanges } from './application.schemas.js';

/** The application with the changes applied. Null puts a field back to its default. */
export function editedApplication(
  application: Application,
  changes: ApplicationChanges,
  resolver: RoleResolver,
): Application {
  const { id, name } = application;
  if ((changes.name ?? name) !== name) {
    throw Refusal.ofFaults('conflict', [
      { field: 'name', message: 'cannot change, because it is the client id' },
    ]);
  }
  const {
    title = application.title,
    url = application.url,
    requiresSecondFactor = application.requiresSecondFactor,
    redirectUris = application.redirectUris,
    postLogoutRedirectUris = application.postLogoutRedirectUris,
    public: isPublic = application.public,
  } = changes;
  const named = (changes.roles ?? []).map((ref, n) => resolver.existing(ref, `roles[${n}]`));
  return {
    id,
    name,
    title: title ?? name,
    url,
    roles:
      changes.roles === undefined
        ? application.roles
        : [...new Set(named)].toSorted((a, b) => a.id - b.id),
    requiresSecondFactor,
    redirectUris: redirectUris ?? [],
    postLogoutRedirectUris: postLogoutRedirectUris ?? [],
    public: isPublic,
    secretHash: isPublic ? null : application.secretHash,
  };
}
