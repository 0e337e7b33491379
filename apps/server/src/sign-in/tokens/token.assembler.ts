import { Injectable } from '@nestjs/common';
import { ApiPropertyOptional, ApiSchema } from '@nestjs/swagger';
import { type AccessToken, type IssuedToken, newToken } from '@rolebook/credentials';
import type { Page } from '@rolebook/database';
import { type Actor, policy, type User } from '@rolebook/directory';
import { type Collection, fieldsOf, Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import {
  collectionOf,
  Exposed,
  ExposedTime,
  offer,
  type SentParameters,
  toDto,
} from '@rolebook/web';
import { userLink } from '../../users/user.actions.js';

@ApiSchema({ name: 'AccessToken' })
export class TokenDto {
  @Exposed({ type: 'integer' }) id!: number;
  @Exposed() name!: string;
  @Exposed() readOnly!: boolean;
  @ExposedTime({ nullable: true }) expiresAt!: string | null;
  @ExposedTime() createdAt!: string;
  @ExposedTime({ nullable: true }) lastUsedAt!: string | null;

  @ApiPropertyOptional({ description: 'Only in the response that creates the token.' })
  secret?: string;
}

@Injectable()
export class TokenAssembler {
  toResource({ owner, token, secret }: IssuedToken, actor: Actor): Resource<TokenDto> {
    const self = `/users/${owner.id}/tokens/${token.id}`;
    const user = userLink(actor, owner);
    return new Resource(toDto(TokenDto, token, { secret }), { self, user }, () => ({
      delete: offer(policy.revokeCredentials(actor, owner), () => ({
        title: translatable('Revoke'),
        method: 'DELETE',
        target: self,
        fields: [],
      })),
    }));
  }

  toCollection(
    owner: User,
    page: Page<AccessToken>,
    sent: SentParameters,
    actor: Actor,
  ): Collection<TokenDto> {
    const path = `/users/${owner.id}/tokens`;
    return collectionOf({
      rel: 'tokens',
      path,
      page,
      sent,
      toResource: (token) => this.toResource({ owner, token }, actor),
      actions: () => ({
        create: offer(policy.issueToken(actor, owner.id), () => ({
          title: translatable('Create token'),
          method: 'POST',
          target: path,
          fields: fieldsOf(newToken),
        })),
      }),
    });
  }
}
