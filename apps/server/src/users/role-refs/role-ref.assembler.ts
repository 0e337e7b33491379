import { Injectable } from '@nestjs/common';
import { type Actor, type Grant, formatIso, policy, type Role } from '@rolebook/directory';
import { Resource } from '@rolebook/hypermedia';
import { toDto } from '@rolebook/web';
import { type GrantDto, RoleRefDto } from './role-ref.dto.js';

interface Refs {
  plain: Resource<RoleRefDto>;
  permanent: Resource<GrantDto>;
}

@Injectable()
export class RoleRefAssembler {
  /** A page of users names the same few roles over and over. A changed role is a new object. */
  private readonly linked = new WeakMap<Role, Refs>();
  private readonly unlinked = new WeakMap<Role, Refs>();

  toResource(role: Role, actor: Actor): Resource<RoleRefDto> {
    return this.refsTo(role, actor).plain;
  }

  withExpiry({ role, expiresAt }: Grant, actor: Actor): Resource<GrantDto> {
    const { plain, permanent } = this.refsTo(role, actor);
    return expiresAt === null ? permanent : until(plain, expiresAt);
  }

  private refsTo(role: Role, actor: Actor): Refs {
    const mayRead = policy.hold(actor, 'roles:read').allowed;
    const known = mayRead ? this.linked : this.unlinked;
    let refs = known.get(role);
    if (!refs) {
      const plain = new Resource(toDto(RoleRefDto, role), {
        self: mayRead ? `/roles/${role.id}` : undefined,
      });
      known.set(role, (refs = { plain, permanent: until(plain, null) }));
    }
    return refs;
  }
}

function until(
  { data, links }: Resource<RoleRefDto>,
  expiresAt: number | null,
): Resource<GrantDto> {
  return new Resource({ ...data, expiresAt: formatIso(expiresAt) }, links);
}
