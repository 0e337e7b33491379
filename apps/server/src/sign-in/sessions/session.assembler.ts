import { Injectable } from '@nestjs/common';
import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import type { OwnedSession, Session } from '@rolebook/credentials';
import type { Page } from '@rolebook/database';
import { type Actor, policy, type User } from '@rolebook/directory';
import { type Collection, Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import {
  collectionOf,
  Exposed,
  ExposedTime,
  offer,
  OPTIONAL_TEXT,
  type SentParameters,
  toDto,
} from '@rolebook/web';
import { userLink } from '../../users/user.actions.js';

@ApiSchema({ name: 'Session' })
export class SessionDto {
  @Exposed({ type: 'integer', format: 'int64' }) id!: number;
  @ExposedTime() createdAt!: string;
  @ExposedTime() lastUsedAt!: string;
  @Exposed(OPTIONAL_TEXT) address!: string | null;
  @Exposed(OPTIONAL_TEXT) userAgent!: string | null;
  @ApiProperty({ description: 'Whether this request came in it.' }) current!: boolean;
}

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
          title: translatable('End'),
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
