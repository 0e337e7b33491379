import { Injectable } from '@nestjs/common';
import type { OwnedSession, Session } from '@rolebook/credentials';
import type { Page } from '@rolebook/database';
import { type Actor, policy, type User } from '@rolebook/directory';
import { type Collection, Resource } from '@rolebook/hypermedia';
import { collectionOf, offer, type SentParameters, toDto } from '@rolebook/web';
import { userLink } from '../../users/user.actions.js';
import { SessionDto } from './session.dto.js';

@Injectable()
export class SessionAssembler {
  toResource({ owner, session }: OwnedSession, actor: Actor): Resource<SessionDto> {
    const self = `/users/${owner.id}/sessions/${session.id}`;
    const { credential } = actor;
    const current = credential.kind === 'session' && credential.secretHash === session.secretHash;
    return new Resource(
      toDto(SessionDto, session, { current }),
      { self, user: userLink(actor, owner) },
      () => ({
        delete: offer(policy.revokeCredentials(actor, owner), () => ({
          title: 'End',
          method: 'DELETE',
          target: self,
          fields: [],
        })),
      }),
    );
  }

  toCollection(
    owner: User,
    page: Page<Session>,
    sent: SentParameters,
    actor: Actor,
  ): Collection<SessionDto> {
    return collectionOf({
      rel: 'sessions',
      path: `/users/${owner.id}/sessions`,
      page,
      sent,
      toResource: (session) => this.toResource({ owner, session }, actor),
    });
  }
}
