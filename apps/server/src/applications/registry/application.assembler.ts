import { Injectable } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional, ApiSchema } from '@nestjs/swagger';
import { AppearanceCache, imagePath, type Look } from '@rolebook/appearance';
import {
  type Application,
  applicationChanges,
  applicationVersion,
  type ClaimRules,
  newApplication,
  type RegisteredApplication,
  withRoleNames,
} from '@rolebook/applications';
import type { Page } from '@rolebook/database';
import { policy, type UserDetails } from '@rolebook/directory';
import {
  type Actions,
  type Collection,
  type Field,
  fieldsOf,
  Resource,
  withOverrides,
  withQuery,
} from '@rolebook/hypermedia';
import {
  collectionOf,
  Exposed,
  imageActions,
  offer,
  OPTIONAL_TEXT,
  type SentParameters,
  toDto,
} from '@rolebook/web';
import { roleOptions } from '../../users/role-refs/role-options.js';
import { RoleRefAssembler } from '../../users/role-refs/role-ref.assembler.js';
import { RoleRefDto } from '../../users/role-refs/role-ref.dto.js';

/** The fields of an application that a user who is no admin sees. */
export class ApplicationLinkDto {
  @Exposed() name!: string;
  @Exposed() title!: string;
  @Exposed(OPTIONAL_TEXT) url!: string | null;
}

const FOR_ADMINS = { required: false, description: 'Only for ADMIN.' } as const;

@ApiSchema({ name: 'Application' })
export class ApplicationDto extends ApplicationLinkDto {
  @Exposed({ ...FOR_ADMINS, type: 'integer' }) id?: number;
  @Exposed({ ...FOR_ADMINS, type: String, nullable: true }) product?: string | null;
  @ApiProperty({ ...FOR_ADMINS, type: [RoleRefDto] }) roles?: Resource<RoleRefDto>[];
  @Exposed(FOR_ADMINS) requiresSecondFactor?: boolean;
  @Exposed({ ...FOR_ADMINS, type: [String] }) redirectUris?: string[];
  @Exposed({ ...FOR_ADMINS, type: [String] }) postLogoutRedirectUris?: string[];
  @Exposed({ ...FOR_ADMINS, type: String, nullable: true }) backchannelLogoutUri?: string | null;
  @Exposed(FOR_ADMINS) public?: boolean;
  @ApiPropertyOptional({
    description: 'Only for ADMIN. Extra claims by name.',
    type: 'object',
    additionalProperties: { type: 'object' },
  })
  claims?: ClaimRules<string>;
  @Exposed(FOR_ADMINS) limitGroups?: boolean;
  @Exposed({ ...FOR_ADMINS, type: String, nullable: true }) audience?: string | null;
  @Exposed({ ...FOR_ADMINS, type: [String] }) apis?: string[];
  @Exposed({ ...FOR_ADMINS, type: 'integer', nullable: true }) serviceUser?: number | null;
  @Exposed(FOR_ADMINS) deviceFlow?: boolean;
  @Exposed(FOR_ADMINS) clientId?: string;
  @ApiPropertyOptional({ description: 'Only in the response that generates it.' })
  secret?: string;
}

@Injectable()
export class ApplicationAssembler {
  constructor(
    private readonly refs: RoleRefAssembler,
    private readonly appearance: AppearanceCache,
  ) {}

  async toResource(
    registered: RegisteredApplication,
    actor: UserDetails,
  ): Promise<Resource<ApplicationDto>> {
    return this.assemble(registered, actor, await this.appearance.current());
  }

  async toCollection(
    page: Page<Application>,
    sent: SentParameters,
    actor: UserDetails,
  ): Promise<Collection<ApplicationDto>> {
    const look = await this.appearance.current();
    return collectionOf({
      rel: 'applications',
      path: '/applications',
      page,
      sent,
      toResource: (application) => this.assemble({ application }, actor, look),
      actions: () => this.collectionActions(actor),
    });
  }

  collectionActions(actor: UserDetails): Actions {
    return {
      create: offer(policy.administer(actor), () => ({
        title: 'Add application',
        method: 'POST',
        target: '/applications',
        fields: withOverrides(fieldsOf(newApplication), ({ name }) =>
          name === 'roles' ? roleOptions(actor.catalog.roles) : undefined,
        ),
      })),
    };
  }

  private assemble(
    { application, secret }: RegisteredApplication,
    actor: UserDetails,
    look: Look,
  ): Resource<ApplicationDto> {
    const self = `/applications/${application.id}`;
    const icon = imagePath(look, application);
    if (!policy.beAdmin(actor).allowed)
      return new Resource(toDto(ApplicationLinkDto, application), { self, icon });
    const roles = application.roles.map((role) => this.refs.toResource(role, actor));
    return new Resource(
      toDto(ApplicationDto, application, { roles, claims: withRoleNames(application), secret }),
      { self, access: withQuery('/access', { application: application.name }), icon },
      () =>
        offer(policy.administer(actor), () => ({
          ...actionsOn(application, self, actor),
          ...imageActions('icon', `${self}/icon`, icon !== undefined),
        })) ?? {},
      () => applicationVersion(application),
    );
  }
}

function actionsOn(application: Application, target: string, actor: UserDetails): Actions {
  const overrides: Record<string, Partial<Field> | false> = {
    name: false,
    clientId: false,
    title: { value: application.title },
    url: { value: application.url },
    product: { value: application.product },
    roles: {
      value: application.roles.map(({ name }) => name),
      ...roleOptions(actor.catalog.roles),
    },
    requiresSecondFactor: { value: application.requiresSecondFactor },
    redirectUris: { value: application.redirectUris },
    postLogoutRedirectUris: { value: application.postLogoutRedirectUris },
    backchannelLogoutUri: { value: application.backchannelLogoutUri },
    limitGroups: { value: application.limitGroups },
    public: { value: application.public },
    audience: { value: application.audience },
    apis: { value: application.apis },
    serviceUser: { value: application.serviceUser, suggestions: '/users' },
    deviceFlow: { value: application.deviceFlow },
  };
  const fields = withOverrides(fieldsOf(applicationChanges), ({ name }) => overrides[name]);
  return {
    update: { title: 'Save', method: 'PATCH', target, fields },
    delete: { title: 'Delete application', method: 'DELETE', target, fields: [] },
    'replace-secret': application.public
      ? undefined
      : { title: 'Replace the secret', method: 'POST', target: `${target}/secret`, fields: [] },
  };
}
