import { Injectable } from '@nestjs/common';
import { PasswordLinksService } from '@rolebook/credentials';
import type { Page } from '@rolebook/database';
import {
  memberQuery,
  policy,
  type User,
  type UserDetails,
  userQuery,
  userVersion,
} from '@rolebook/directory';
import { type Action, type Collection, Resource } from '@rolebook/hypermedia';
import { SiteAddress } from '@rolebook/settings';
import { collectionOf, offer, type SentParameters } from '@rolebook/web';
import { confirmEmailAction, passwordLinkAction } from './password-link.actions.js';
import { RoleRefAssembler } from './role-refs/role-ref.assembler.js';
import { actionsOnUser, actionsOnUsers, mayRevoke, signOutAction } from './user.actions.js';
import { UserDto } from './user.dto.js';

@Injectable()
export class UserAssembler {
  constructor(
    private readonly refs: RoleRefAssembler,
    private readonly passwordLinks: PasswordLinksService,
    private readonly site: SiteAddress,
  ) {}

  toResource(user: User, actor: UserDetails): Resource<UserDto> {
    const self = `/users/${user.id}`;
    const role = this.refs.toResource(user.role, actor);
    const roles = user.grants.map((grant) => this.refs.withExpiry(grant, actor));
    const reading = policy.beSelfOrHold(actor, user.id, 'users:read');
    const credentials = policy.readCredentials(actor, user);
    const links = {
      self,
      role: role.links.self,
      roles: offer(reading, () => `${self}/roles`),
      authorities: offer(reading, () => `${self}/authorities`),
      tokens: offer(credentials, () => `${self}/tokens`),
      sessions: offer(credentials, () => `${self}/sessions`),
      'application-sessions': offer(credentials, () => `${self}/application-sessions`),
      factors: offer(credentials, () => `${self}/factors`),
      identities: offer(credentials, () => `${self}/identities`),
    };
    const dto = new UserDto(user, role, roles);
    return new Resource(
      dto,
      links,
      () => ({
        ...actionsOnUser(user, actor),
        'sign-out': signOutAction(user, actor),
        'password-link': this.site.url
          ? passwordLinkAction(user, actor, this.passwordLinks.canMailTo(user))
          : undefined,
        'confirm-email': confirmEmailAction(user, actor),
      }),
      () => userVersion(user),
    );
  }

  toCollection(page: Page<User>, sent: SentParameters, actor: UserDetails): Collection<UserDto> {
    return collectionOf({
      rel: 'users',
      path: '/users',
      page,
      sent,
      search: userQuery,
      toResource: (user) => this.toResource(user, actor),
      actions: () => actionsOnUsers(actor, this.site.url !== undefined),
    });
  }

  toMembers(
    roleId: number,
    page: Page<User>,
    sent: SentParameters,
    actor: UserDetails,
  ): Collection<UserDto> {
    return collectionOf({
      rel: 'users',
      path: `/roles/${roleId}/users`,
      page,
      sent,
      search: memberQuery,
      toResource: (user) => this.toMember(roleId, user, actor),
    });
  }

  private toMember(roleId: number, user: User, actor: UserDetails): Resource<UserDto> {
    const { data, links, actions, version } = this.toResource(user, actor);
    const remove: Action = {
      title: 'Remove',
      method: 'DELETE',
      target: `/roles/${roleId}/users/${user.id}`,
      fields: [],
    };
    return new Resource(
      data,
      links,
      () => ({
        ...actions(),
        'remove-member': mayRevoke(actor, user, roleId) ? remove : undefined,
      }),
      version,
    );
  }
}
