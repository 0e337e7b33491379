import { Injectable } from '@nestjs/common';
import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import type { Page } from '@rolebook/database';
import { type Actor, policy, type User } from '@rolebook/directory';
import { type Collection, Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import type { OwnedIdentity } from '@rolebook/providers';
import {
  collectionOf,
  Exposed,
  ExposedTime,
  offer,
  OPTIONAL_TEXT,
  type SentParameters,
  toDto,
} from '@rolebook/web';
import { userLink } from '../../../users/user.actions.js';

@ApiSchema({ name: 'Identity' })
export class IdentityDto {
  @Exposed({ type: 'integer', format: 'int64' }) id!: number;
  @ApiProperty({ description: "The provider's name." }) provider!: string;
  @ApiProperty() providerTitle!: string;
  @Exposed({ description: "The account's `sub` at the provider." }) subject!: string;
  @Exposed({ ...OPTIONAL_TEXT, description: "The account's email or name." }) label!: string | null;
  @ExposedTime() createdAt!: string;
  @ExposedTime({ nullable: true }) lastUsedAt!: string | null;
}

@Injectable()
export class IdentityAssembler {
  toResource(
    { owner, identity, provider, isLastWay }: OwnedIdentity,
    actor: Actor,
  ): Resource<IdentityDto> {
    const self = `/users/${owner.id}/identities/${identity.id}`;
    return new Resource(
      toDto(IdentityDto, identity, { provider: provider.name, providerTitle: provider.title }),
      {
        self,
        user: userLink(actor, owner),
        provider: offer(policy.beAdmin(actor), () => `/providers/${provider.id}`),
      },
      () => ({
        delete:
          isLastWay && actor.id === owner.id
            ? undefined
            : offer(policy.removeIdentity(actor, owner), () => ({
                title: translatable('Unlink'),
                method: 'DELETE',
                target: self,
                fields: [],
              })),
      }),
    );
  }

  toCollection(
    owner: User,
    page: Page<OwnedIdentity>,
    sent: SentParameters,
    actor: Actor,
  ): Collection<IdentityDto> {
    return collectionOf({
      rel: 'identities',
      path: `/users/${owner.id}/identities`,
      page,
      sent,
      toResource: (identity) => this.toResource(identity, actor),
    });
  }
}
