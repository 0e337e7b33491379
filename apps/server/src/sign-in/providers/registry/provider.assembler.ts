import { Injectable } from '@nestjs/common';
import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import type { Page } from '@rolebook/database';
import { policy, type RoleCatalog, RoleCatalogCache, type UserDetails } from '@rolebook/directory';
import {
  type Actions,
  type Collection,
  type Field,
  fieldsOf,
  Resource,
  withOverrides,
} from '@rolebook/hypermedia';
import {
  newProvider,
  type Provider,
  PROVIDER_KINDS,
  providerChanges,
  type ProviderKind,
  providerVersion,
} from '@rolebook/providers';
import {
  collectionOf,
  Exposed,
  offer,
  OPTIONAL_TEXT,
  type SentParameters,
  toDto,
  type Visit,
} from '@rolebook/web';
import { roleOptions } from '../../../users/role-refs/role-options.js';
import { RoleRefAssembler } from '../../../users/role-refs/role-ref.assembler.js';
import { RoleRefDto } from '../../../users/role-refs/role-ref.dto.js';
import { callbackUriOf } from '../provider-paths.js';

@ApiSchema({ name: 'GroupRole' })
class GroupRoleDto {
  @ApiProperty() group!: string;
  @ApiProperty({ description: "The role's name." }) role!: string;
}

@ApiSchema({ name: 'Provider' })
export class ProviderDto {
  @Exposed({ type: 'integer' }) id!: number;
  @Exposed() name!: string;
  @Exposed() title!: string;
  @Exposed() enabled!: boolean;
  @Exposed({ type: String, enum: PROVIDER_KINDS }) kind!: ProviderKind;
  @Exposed() issuer!: string;
  @Exposed() clientId!: string;
  @ApiProperty({ description: 'The redirect URI to register at the provider.' })
  callbackUri!: string;
  @Exposed({ type: [String] }) domains!: string[];
  @Exposed(OPTIONAL_TEXT) organization!: string | null;
  @Exposed() createUsers!: boolean;
  @ApiProperty({ type: [RoleRefDto] }) roles!: Resource<RoleRefDto>[];
  @ApiProperty({ type: [GroupRoleDto] }) groupRoles!: GroupRoleDto[];
  @Exposed() trustsSecondFactor!: boolean;
}

/** Who asks, and at which address. */
type Viewer = Pick<Visit, 'actor' | 'base'>;

@Injectable()
export class ProviderAssembler {
  constructor(
    private readonly refs: RoleRefAssembler,
    private readonly catalogs: RoleCatalogCache,
  ) {}

  async toResource(provider: Provider, viewer: Viewer): Promise<Resource<ProviderDto>> {
    return this.assemble(provider, viewer, await this.catalogs.current());
  }

  async toCollection(
    page: Page<Provider>,
    sent: SentParameters,
    viewer: Viewer,
  ): Promise<Collection<ProviderDto>> {
    const catalog = await this.catalogs.current();
    return collectionOf({
      rel: 'providers',
      path: '/providers',
      page,
      sent,
      toResource: (provider) => this.assemble(provider, viewer, catalog),
      actions: () => this.collectionActions(viewer.actor),
    });
  }

  collectionActions(actor: UserDetails): Actions {
    const overrides: Record<string, Partial<Field>> = {
      enabled: { value: true },
      kind: { options: PROVIDER_KINDS },
      roles: roleOptions(actor.catalog.roles),
    };
    return {
      create: offer(policy.administer(actor), () => ({
        title: 'Add provider',
        method: 'POST',
        target: '/providers',
        fields: withOverrides(fieldsOf(newProvider), ({ name }) => overrides[name]),
      })),
    };
  }

  private assemble(
    provider: Provider,
    { actor, base }: Viewer,
    catalog: RoleCatalog,
  ): Resource<ProviderDto> {
    const self = `/providers/${provider.id}`;
    const dto = toDto(ProviderDto, provider, {
      callbackUri: callbackUriOf(base, provider.name),
      roles: provider.roleIds
        .flatMap((id) => catalog.byId(id) ?? [])
        .map((role) => this.refs.toResource(role, actor)),
      groupRoles: provider.groupRoles.map(({ group, roleId }) => ({
        group,
        role: catalog.byId(roleId)?.name ?? String(roleId),
      })),
    });
    return new Resource(
      dto,
      { self },
      () => offer(policy.administer(actor), () => actionsOn(dto, self, catalog)) ?? {},
      () => providerVersion(provider),
    );
  }
}

function actionsOn(provider: ProviderDto, target: string, catalog: RoleCatalog): Actions {
  const overrides: Record<string, Partial<Field> | false> = {
    name: false,
    title: { value: provider.title },
    enabled: { value: provider.enabled },
    kind: { value: provider.kind, options: PROVIDER_KINDS },
    issuer: { value: provider.issuer },
    clientId: { value: provider.clientId },
    domains: { value: provider.domains },
    organization: { value: provider.organization },
    createUsers: { value: provider.createUsers },
    roles: { value: provider.roles.map(({ data }) => data.name), ...roleOptions(catalog.roles) },
    trustsSecondFactor: { value: provider.trustsSecondFactor },
  };
  const fields = withOverrides(fieldsOf(providerChanges), ({ name }) => overrides[name]);
  return {
    update: { title: 'Save', method: 'PATCH', target, fields },
    delete: { title: 'Delete provider', method: 'DELETE', target, fields: [] },
  };
}
