import { Injectable } from '@nestjs/common';
import { type Actor, type Grant, isoOf, policy, type Role } from '@rolebook/directory';
import { Resource } from '@rolebook/hypermedia';
import { toDto } from '../http/dto.js';
import { type GrantDto, RoleRefDto } from './role-ref.dto.js';

@Injectable()
export class RoleRefAssembler {
  /** A page of users names the same few roles over and over. A changed role is a new object. */
  private readonly dtos = new WeakMap<Role, RoleRefDto>();

  toResource(role: Role, actor: Actor): Resource<RoleRefDto> {
    let dto = this.dtos.get(role);
    if (!dto) this.dtos.set(role, (dto = toDto(RoleRefDto, role)));
    const mayRead = policy.hold(actor, 'roles:read').allowed;
    return new Resource(dto, { self: mayRead ? `/roles/${role.id}` : undefined });
  }

  withExpiry({ role, expiresAt }: Grant, actor: Actor): Resource<GrantDto> {
    const { data, links } = this.toResource(role, actor);
    const { id, name, description } = data;
    return new Resource({ id, name, description, expiresAt: isoOf(expiresAt) }, links);
  }
}
