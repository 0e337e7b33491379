import { Injectable } from '@nestjs/common';
import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import type { Page } from '@rolebook/database';
import { formatIso, policy, type Role, roleQuery, type UserDetails } from '@rolebook/directory';
import {
  type Action,
  type Collection,
  type Field,
  fieldsOf,
  Resource,
  withOverrides,
  withQuery,
} from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import {
  canBeAskedFor,
  endOfAccess,
  newRequest,
  obstacleTo,
  type RequestCase,
  requestQuery,
  type State,
  stateOf,
  STATES,
  type Step,
  takeStep,
  verdict,
} from '@rolebook/requests';
import {
  collectionOf,
  Exposed,
  ExposedTime,
  offer,
  OPTIONAL_TEXT,
  optionalObject,
  type SentParameters,
  toDto,
} from '@rolebook/web';
import { roleOptions } from '../../users/role-refs/role-options.js';
import { RoleRefAssembler } from '../../users/role-refs/role-ref.assembler.js';
import { RoleRefDto } from '../../users/role-refs/role-ref.dto.js';
import { UserRefDto } from '../../users/user-ref.dto.js';
import { userLink } from '../../users/user.actions.js';

@ApiSchema({ name: 'AccessRequest' })
export class RequestDto {
  @Exposed({ type: 'integer' }) id!: number;
  @ApiProperty() user!: UserRefDto;
  @ApiProperty({ type: RoleRefDto }) role!: Resource<RoleRefDto>;
  @Exposed({ type: 'integer' }) hours!: number;
  @Exposed() reason!: string;
  @ApiProperty({ enum: STATES }) state!: State;
  @ExposedTime() createdAt!: string;
  @ApiProperty(optionalObject(UserRefDto)) decidedBy!: UserRefDto | null;
  @ExposedTime({ nullable: true }) decidedAt!: string | null;
  @Exposed(OPTIONAL_TEXT) comment!: string | null;
  @ApiProperty({
    ...OPTIONAL_TEXT,
    format: 'date-time',
    description: 'When the approved hours end.',
  })
  expiresAt!: string | null;
}

@ApiSchema({ name: 'AskableRole' })
export class AskableRoleDto extends RoleRefDto {
  @Exposed({ type: 'integer' }) maxHours!: number;
}

const TITLES: Record<Step, string> = {
  approve: translatable('Approve'),
  deny: translatable('Deny'),
  withdraw: translatable('Withdraw'),
};

const ASKABLE_PATH = '/requests/roles';
/** What the form starts with, unless one of its roles allows less. */
const USUAL_HOURS = 4;

@Injectable()
export class RequestAssembler {
  constructor(private readonly refs: RoleRefAssembler) {}

  toResource(found: RequestCase, actor: UserDetails): Resource<RequestDto> {
    const { request, user } = found;
    const { deciderId, deciderName } = request;
    const self = `/requests/${request.id}`;
    const role = this.refs.toResource(found.role, actor);
    const dto = toDto(RequestDto, request, {
      user: { id: user.id, username: user.username },
      role,
      state: stateOf(request),
      decidedBy:
        deciderId !== null && deciderName !== null
          ? { id: deciderId, username: deciderName }
          : null,
      expiresAt: formatIso(endOfAccess(request)),
    });
    const actionFor = (step: Step): Action | undefined =>
      obstacleTo(found, step)
        ? undefined
        : offer(takeStep(actor, found, step), () => ({
            title: TITLES[step],
            method: 'POST',
            target: `${self}/${step}`,
            fields: fieldsOf(verdict),
          }));
    return new Resource(dto, { self, user: userLink(actor, user), role: role.links.self }, () => ({
      approve: actionFor('approve'),
      deny: actionFor('deny'),
      withdraw: actionFor('withdraw'),
    }));
  }

  toCollection(
    page: Page<RequestCase>,
    sent: SentParameters,
    actor: UserDetails,
  ): Collection<RequestDto> {
    return collectionOf({
      rel: 'requests',
      path: '/requests',
      page,
      sent,
      search: requestQuery,
      links: { askable: ASKABLE_PATH },
      toResource: (found) => this.toResource(found, actor),
      actions: () => ({ create: askAction(actor, actor.catalog.roles) }),
    });
  }

  toAskable(
    page: Page<Role>,
    sent: SentParameters,
    actor: UserDetails,
  ): Collection<AskableRoleDto> {
    return collectionOf({
      rel: 'roles',
      path: ASKABLE_PATH,
      page,
      sent,
      search: roleQuery,
      // Under the role's own URL, a client would cache this as the whole role.
      toResource: (role) =>
        new Resource(
          toDto(AskableRoleDto, role),
          {
            self: withQuery(ASKABLE_PATH, { name: role.name }),
            role: this.refs.toResource(role, actor).links.self,
          },
          () => ({
            create: askAction(actor, [role]),
          }),
        ),
    });
  }
}

/** The action that asks for one of these roles. Returns undefined if none of them can be asked for. */
export function askAction(actor: UserDetails, among: readonly Role[]): Action | undefined {
  const roles = among.filter(canBeAskedFor);
  const [first, second] = roles;
  const overrides: Record<string, Partial<Field>> = {
    role: {
      ...roleOptions(roles),
      suggestions: `${ASKABLE_PATH}?sort=name`,
      value: second ? undefined : first?.name,
    },
    hours: {
      max: roles.reduce((most, { maxHours }) => Math.max(most, maxHours), 1),
      value: roles.reduce((hours, { maxHours }) => Math.min(hours, maxHours), USUAL_HOURS),
    },
  };
  return (
    first &&
    offer(policy.write(actor), () => ({
      title: translatable('Ask'),
      method: 'POST',
      target: '/requests',
      fields: withOverrides(fieldsOf(newRequest), ({ name }) => overrides[name]),
    }))
  );
}
