import { isDeepStrictEqual } from 'node:util';
import { type Application, blankApplication, withRoleNames } from '@rolebook/applications';
import { blankRole, type Role, type RoleCatalog } from '@rolebook/directory';
import { blankProvider, type Provider } from '@rolebook/providers';
import type { ListName } from './model/document.js';
import type { State } from './model/state.js';

type Item = { name: string } & Record<string, unknown>;
export type ExportedDocument = Record<ListName, Item[]>;

/**
 * Nothing in it depends on ids or on the order in which things were made. `usernames` has the name of
 * each service user, by id.
 */
export function exportedDocument(
  { catalog, applications, providers }: State,
  usernames: ReadonlyMap<number, string>,
): ExportedDocument {
  return {
    roles: byName(catalog.roles).map((role) =>
      withoutDefaults(roleItem(role), roleItem(blankRole(0, ''))),
    ),
    applications: byName(applications).map((application) => {
      const { name, product } = application;
      const defaults = applicationItem(blankApplication(0, name, name), usernames);
      // A product has other defaults for these, which may change from one version to the next.
      const always = product
        ? ['title', 'redirectUris', 'postLogoutRedirectUris', 'backchannelLogoutUri']
        : [];
      return withoutDefaults(applicationItem(application, usernames), defaults, always);
    }),
    providers: byName(providers).map((provider) =>
      withoutDefaults(providerItem(provider, catalog), providerItem(blankProvider(0, ''), catalog)),
    ),
  };
}

function roleItem(role: Role): Item {
  const { name, description, requiresSecondFactor, maxHours, provisioned, externalId } = role;
  return {
    name,
    description,
    permissions: role.permissions.toSorted(),
    includes: namesOf(role.includes),
    requiresSecondFactor,
    approvers: role.approvers?.name ?? null,
    maxHours,
    provisioned,
    externalId,
  };
}

function applicationItem(application: Application, usernames: ReadonlyMap<number, string>): Item {
  const {
    id: _id,
    secretHash: _secretHash,
    apiIds: _apiIds,
    claimRoles: _claimRoles,
    ...fields
  } = application;
  return {
    ...fields,
    roles: namesOf(application.roles),
    claims: withRoleNames(application),
    apis: application.apis.toSorted(),
    serviceUser: usernames.get(application.serviceUser ?? 0) ?? null,
  };
}

function providerItem(
  { id: _id, sealedSecret: _sealedSecret, roleIds, groupRoles, ...fields }: Provider,
  catalog: RoleCatalog,
): Item {
  return {
    ...fields,
    domains: fields.domains.toSorted(),
    roles: namesOf(roleIds.map((id) => catalog.get(id))),
    groupRoles: groupRoles
      .map(({ group, roleId }) => ({ group, role: catalog.get(roleId).name }))
      .toSorted((a, b) => (`${a.group}\n${a.role}` < `${b.group}\n${b.role}` ? -1 : 1)),
  };
}

/** In the order of the defaults' fields. */
function withoutDefaults(item: Item, defaults: Item, always: readonly string[] = []): Item {
  const fields = Object.keys(defaults).filter(
    (field) => always.includes(field) || !isDeepStrictEqual(item[field], defaults[field]),
  );
  return { name: item.name, ...Object.fromEntries(fields.map((field) => [field, item[field]])) };
}

function byName<T extends { name: string }>(items: readonly T[]): T[] {
  return items.toSorted((a, b) => (a.name < b.name ? -1 : 1));
}

function namesOf(roles: readonly Role[]): string[] {
  return byName(roles).map(({ name }) => name);
}
