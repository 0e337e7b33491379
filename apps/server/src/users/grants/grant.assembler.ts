import { Injectable } from '@nestjs/common';
import type { Page } from '@rolebook/database';
import {
  Authorities,
  type AuthoritiesQuery,
  type ExplainedAuthority,
  type Grant,
  searchKeyOf,
  type User,
  type UserDetails,
  type UserGrant,
} from '@rolebook/directory';
import { type Actions, type Collection, Resource } from '@rolebook/hypermedia';
import { collectionOf, type SentParameters, toDto } from '@rolebook/web';
import { RoleRefAssembler } from '../role-refs/role-ref.assembler.js';
import type { GrantDto } from '../role-refs/role-ref.dto.js';
import { grantAction, mayRevoke } from '../user.actions.js';
import { type AuthoritiesDto, AuthorityDto, authorityLinks } from './authorities.dto.js';

@Injectable()
export class GrantAssembler {
  constructor(private readonly refs: RoleRefAssembler) {}

  /** A grant has its own URL: under the role's, a client would cache it as the whole role. */
  toResource({ user, grant }: UserGrant, actor: UserDetails): Resource<GrantDto> {
    const self = `/users/${user.id}/roles/${grant.roleId}`;
    const { data, links } = this.refs.withExpiry(grant, actor);
    const actions = (): Actions => ({
      revoke: mayRevoke(actor, user, grant.roleId)
        ? { title: 'Revoke', method: 'DELETE', target: self, fields: [] }
        : undefined,
    });
    return new Resource(data, { self, role: links.self }, actions);
  }

  toCollection(
    user: User,
    page: Page<Grant>,
    sent: SentParameters,
    actor: UserDetails,
  ): Collection<GrantDto> {
    return collectionOf({
      rel: 'roles',
      path: `/users/${user.id}/roles`,
      page,
      sent,
      toResource: (grant) => this.toResource({ user, grant }, actor),
      actions: () => ({ grant: grantAction(user, actor) }),
    });
  }

  toAuthorities(
    userId: number,
    authorities: Authorities,
    { at, q }: AuthoritiesQuery = {},
  ): Resource<AuthoritiesDto> {
    const shown = (explained: ExplainedAuthority[]): AuthorityDto[] =>
      explained
        .filter(({ name }) => !q || searchKeyOf(name).includes(searchKeyOf(q)))
        .map((authority) => toDto(AuthorityDto, authority));
    const { roles, permissions } = authorities.explain();
    const { authorities: self, user } = authorityLinks(userId, { at, q });
    return new Resource({ roles: shown(roles), permissions: shown(permissions) }, { self, user });
  }
}
