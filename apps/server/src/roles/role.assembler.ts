import { Injectable } from '@nestjs/common';
import type { Page } from '@rolebook/database';
import {
  all,
  isBuiltIn,
  newMember,
  newRole,
  policy,
  type Role,
  rolePatch,
  roleQuery,
  roleVersion,
  type UserDetails,
} from '@rolebook/directory';
import {
  type Action,
  type Actions,
  type Collection,
  type Field,
  fieldsOf,
  Resource,
  withOverrides,
  withQuery,
} from '@rolebook/hypermedia';
import { collectionOf, offer, type SentParameters, toDto } from '@rolebook/web';
import { roleOptions } from '../users/role-refs/role-options.js';
import { RoleRefAssembler } from '../users/role-refs/role-ref.assembler.js';
import { RoleDto } from './role.dto.js';

@Injectable()
export class RoleAssembler {
  constructor(private readonly refs: RoleRefAssembler) {}

  toResource(role: Role, actor: UserDetails): Resource<RoleDto> {
    const self = `/roles/${role.id}`;
    const dto = toDto(RoleDto, role, {
      includes: role.includes.map((included) => this.refs.toResource(included, actor)),
      approvers: role.approvers && this.refs.toResource(role.approvers, actor),
      builtIn: isBuiltIn(role),
    });
    const reading = policy.hold(actor, 'users:read');
    const links = {
      self,
      users: offer(reading, () => `${self}/users`),
      access: offer(reading, () => withQuery('/access', { role: role.name })),
    };
    return new Resource(
      dto,
      links,
      () => ({ ...actionsOn(role, self, actor), 'add-member': addMemberAction(role, actor) }),
      () => roleVersion(role),
    );
  }

  toCollection(page: Page<Role>, sent: SentParameters, actor: UserDetails): Collection<RoleDto> {
    return collectionOf({
      rel: 'roles',
      path: '/roles',
      page,
      sent,
      search: roleQuery,
      toResource: (role) => this.toResource(role, actor),
      actions: () => this.collectionActions(actor),
    });
  }

  collectionActions(actor: UserDetails): Actions {
    const fields = withOverrides(fieldsOf(newRole), ({ name }) =>
      name === 'includes' || name === 'approvers' ? roleOptions(actor.catalog.roles) : undefined,
    );
    return {
      create: offer(policy.administer(actor), () => ({
        title: 'Add role',
        method: 'POST',
        target: '/roles',
        fields,
      })),
    };
  }
}

function actionsOn(role: Role, target: string, actor: UserDetails): Actions {
  if (!policy.administer(actor).allowed) return {};
  const overrides: Record<string, Partial<Field> | false> = {
    name: !isBuiltIn(role) && { value: role.name },
    description: { value: role.description },
    requiresSecondFactor: { value: role.requiresSecondFactor },
    approvers: { value: role.approvers?.name ?? null, ...roleOptions(actor.catalog.roles) },
    maxHours: { value: role.maxHours },
    provisioned: { value: role.provisioned },
    permissions: { value: role.permissions },
    includes: {
      value: role.includes.map(({ name }) => name),
      ...roleOptions(actor.catalog.roles.filter(actor.catalog.mayInclude(role.id))),
    },
  };
  const fields = withOverrides(fieldsOf(rolePatch), ({ name }) => overrides[name]);
  return {
    update: { title: 'Save', method: 'PATCH', target, fields },
    delete: isBuiltIn(role)
      ? undefined
      : { title: 'Delete role', method: 'DELETE', target, fields: [] },
  };
}

function addMemberAction({ id }: Role, actor: UserDetails): Action | undefined {
  return offer(
    all(policy.writeUsers(actor), policy.grant(actor, { roleId: id, expiresAt: Date.now() })),
    () => ({
      title: 'Add member',
      method: 'POST',
      target: `/roles/${id}/users`,
      fields: withOverrides(fieldsOf(newMember), ({ name }) =>
        name === 'user' ? { suggestions: '/users' } : undefined,
      ),
    }),
  );
}
