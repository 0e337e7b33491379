import type { Vault } from '@rolebook/database';
import { type Fault, Refusal, type RoleResolver, versionOf } from '@rolebook/directory';
import type { Provider, ProviderKind } from '../model/provider.entity.js';
import { type GroupRole, MAX_GROUP_ROLES, type ProviderChanges } from './provider.schemas.js';

const VENDORS: Record<ProviderKind, { title?: string; issuer?: string }> = {
  oidc: {},
  google: { title: 'Google', issuer: 'https://accounts.google.com' },
  entra: { title: 'Microsoft' },
  github: { title: 'GitHub', issuer: 'https://github.com' },
};

/** The last is the id of `consumers`, the tenant of all personal Microsoft accounts. */
const SHARED_TENANT =
  /\/(?:common|organizations|consumers|9188040d-6c67-4c5b-b112-36a304b66dad)(?:\/|$)/i;

/** It lacks an issuer, a client id and a secret, so `editedProvider` demands them. */
export function blankProvider(id: number, name: string): Provider {
  return {
    id,
    name,
    title: '',
    enabled: true,
    kind: 'oidc',
    issuer: '',
    clientId: '',
    sealedSecret: '',
    domains: [],
    organization: null,
    createUsers: false,
    roleIds: [],
    groupRoles: [],
    trustsSecondFactor: false,
  };
}

/** The provider with the changes applied. Null puts a field back to its default. */
export function editedProvider(
  before: Provider,
  changes: ProviderChanges,
  resolver: RoleResolver,
  vault: Vault,
): Provider {
  if ((changes.name ?? before.name) !== before.name) {
    throw Refusal.ofFaults('conflict', [
      { field: 'name', reason: { code: 'fixed-provider-name' } },
    ]);
  }
  const {
    title = before.title,
    enabled = before.enabled,
    kind = before.kind,
    issuer = before.issuer,
    clientId = before.clientId,
    clientSecret,
    domains = before.domains,
    organization = before.organization,
    createUsers = before.createUsers,
    roles,
    groupRoles,
    trustsSecondFactor = before.trustsSecondFactor,
  } = changes;
  // Sealing is randomised, so the same secret sealed again would look like a change.
  const isNewSecret = clientSecret && clientSecret !== vault.open(before.sealedSecret);
  const after: Provider = {
    ...before,
    title: title || (VENDORS[kind].title ?? before.name),
    enabled,
    kind,
    issuer: issuer || (VENDORS[kind].issuer ?? ''),
    clientId,
    sealedSecret: isNewSecret ? vault.seal(clientSecret) : before.sealedSecret,
    domains: [...new Set(domains)],
    organization,
    createUsers,
    roleIds: roles === undefined ? before.roleIds : roleIdsOf(roles, resolver),
    groupRoles: groupRoles === undefined ? before.groupRoles : groupRolesOf(groupRoles, resolver),
    trustsSecondFactor,
  };
  const faults = [...faultsIn(after)];
  if (before.sealedSecret && !clientSecret && after.issuer && after.issuer !== before.issuer)
    faults.push({ field: 'clientSecret', reason: { code: 'new-issuer-needs-secret' } });
  if (faults.length > 0) throw Refusal.ofFaults('invalid', faults);
  return after;
}

function roleIdsOf(refs: ProviderChanges['roles'], resolver: RoleResolver): number[] {
  const ids = (refs ?? []).map((ref, n) => resolver.existing(ref, `roles[${n}]`).id);
  return [...new Set(ids)].toSorted((a, b) => a - b);
}

/** In the order given, with each pair once. */
function groupRolesOf(
  entries: ProviderChanges['groupRoles'],
  resolver: RoleResolver,
): Provider['groupRoles'] {
  const pairs = (entries ?? []).map(({ group, role }, n) => ({
    group,
    roleId: resolver.existing(role, `groupRoles[${n}].role`).id,
  }));
  return [...new Map(pairs.map((pair) => [`${pair.roleId} ${pair.group}`, pair])).values()];
}

export function withoutGroupRole(
  provider: Provider,
  { group, role }: GroupRole,
  resolver: RoleResolver,
): Provider {
  const { id } = resolver.existing(role, 'role');
  const groupRoles = provider.groupRoles.filter((row) => row.group !== group || row.roleId !== id);
  return { ...provider, groupRoles };
}

export function withGroupRole(
  provider: Provider,
  { group, role }: GroupRole,
  resolver: RoleResolver,
): Provider {
  const { groupRoles } = provider;
  const roleId = resolver.existing(role, 'role').id;
  if (groupRoles.some((row) => row.group === group && row.roleId === roleId)) return provider;
  if (groupRoles.length >= MAX_GROUP_ROLES)
    throw Refusal.invalid('groupRoles', { code: 'too-many-entries', max: MAX_GROUP_ROLES });
  return { ...provider, groupRoles: [...groupRoles, { group, roleId }] };
}

function* faultsIn(provider: Provider): Generator<Fault> {
  const { kind, issuer, clientId, sealedSecret, domains, organization, createUsers } = provider;
  for (const [field, value] of Object.entries({ issuer, clientId, clientSecret: sealedSecret }))
    if (!value) yield { field, reason: { code: 'value-required' } };
  const url = URL.parse(issuer);
  const isEntra = kind === 'entra' || url?.hostname === 'login.microsoftonline.com';
  if (isEntra && url && SHARED_TENANT.test(url.pathname))
    yield { field: 'issuer', reason: { code: 'shared-entra-issuer' } };
  if (organization && kind !== 'github')
    yield { field: 'organization', reason: { code: 'organization-needs-github' } };
  if (createUsers && domains.length === 0 && !organization)
    yield { field: 'createUsers', reason: { code: 'create-users-unlimited' } };
}

/** The roles in `roles` and in `groupRoles`. */
export function namedRoleIds({ roleIds, groupRoles }: Provider): number[] {
  return [...roleIds, ...groupRoles.map(({ roleId }) => roleId)];
}

/** Leaves out the secret, since a hash of it would let a reader test guesses. */
export function providerVersion({ sealedSecret: _sealedSecret, ...fields }: Provider): string {
  return versionOf(Object.entries(fields).toSorted(([a], [b]) => (a < b ? -1 : 1)));
}
