import { Refusal } from '@rolebook/directory';
import type { Application } from './application.entity.js';

type ApiReferences = Pick<Application, 'apiIds' | 'apis'>;

/** Those of the ids that belong to an API, with the names, in the order of `applications`. */
export function referencesTo(
  ids: readonly number[],
  applications: readonly Application[],
): ApiReferences {
  const apis = applications.filter(({ id, audience }) => audience !== null && ids.includes(id));
  return { apiIds: apis.map(({ id }) => id), apis: apis.map(({ name }) => name) };
}

/** The application with the APIs that `names` lists. It may name itself. */
export function withApis(
  application: Application,
  names: readonly string[] | null | undefined,
  others: readonly Application[],
): Application {
  const all = [...others, application].toSorted((a, b) => a.id - b.id);
  const ids = (names ?? []).map((name, n) => {
    const api = all.find((candidate) => candidate.name === name);
    if (!api?.audience) throw Refusal.invalid(`apis[${n}]`, { code: 'unknown-api', name });
    return api.id;
  });
  return { ...application, ...referencesTo(names === undefined ? application.apiIds : ids, all) };
}

/**
 * An ID token's audience is its client id, and many APIs do not look at a token's type. So they would
 * take the ID tokens of a client whose id is their audience.
 */
export function requireAudienceApartFromClients(
  application: Application,
  others: readonly Application[],
): void {
  const { audience, clientId } = application;
  const field = [application, ...others].some((client) => client.clientId === audience)
    ? 'audience'
    : others.some((api) => api.audience === clientId) && 'clientId';
  if (field)
    throw Refusal.ofFaults('conflict', [{ field, reason: { code: 'audience-is-client-id' } }]);
}

/** Two ways to write one URI are one audience. */
export function requireOwnAudience(
  { audience }: Application,
  others: readonly Application[],
): void {
  if (audience === null) return;
  const { href } = new URL(audience);
  if (others.some((other) => other.audience !== null && new URL(other.audience).href === href))
    throw Refusal.ofFaults('conflict', [{ field: 'audience', reason: { code: 'already-taken' } }]);
}
