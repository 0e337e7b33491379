import { Injectable } from '@nestjs/common';
import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import type { OwnedApplicationSession } from '@rolebook/applications';
import type { Page } from '@rolebook/database';
import { type Actor, formatIso, policy } from '@rolebook/directory';
import { type Collection, Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import { collectionOf, offer, type SentParameters } from '@rolebook/web';
import { userLink } from '../../users/user.actions.js';

const TIME = { format: 'date-time' };

@ApiSchema({ name: 'ApplicationRef' })
class ApplicationRefDto {
  @ApiProperty({ type: 'integer' }) id!: number;
  @ApiProperty() name!: string;
  @ApiProperty() title!: string;
}

@ApiSchema({ name: 'ApplicationSession' })
export class ApplicationSessionDto {
  @ApiProperty({ type: 'integer', format: 'int64' }) id!: number;
  @ApiProperty() application!: ApplicationRefDto;
  @ApiProperty(TIME) createdAt!: string;
  @ApiProperty({ ...TIME, description: 'When the application last got tokens.' })
  lastUsedAt!: string;
  @ApiProperty(TIME) expiresAt!: string;
}

@Injectable()
export class ApplicationSessionAssembler {
  toResource(
    { owner, session, application }: OwnedApplicationSession,
    actor: Actor,
  ): Resource<ApplicationSessionDto> {
    const { createdAt, refreshedAt, expiresAt } = session;
    const self = `${pathOf(owner.id)}/${createdAt}`;
    const dto = {
      id: createdAt,
      application: { id: application.id, name: application.name, title: application.title },
      createdAt: formatIso(createdAt),
      lastUsedAt: formatIso(refreshedAt ?? createdAt),
      expiresAt: formatIso(expiresAt),
    };
    return new Resource(dto, { self, user: userLink(actor, owner) }, () => ({
      delete: offer(policy.revokeCredentials(actor, owner), () => ({
        title: translatable('End'),
        method: 'DELETE',
        target: self,
        fields: [],
      })),
    }));
  }

  toCollection(
    ownerId: number,
    page: Page<OwnedApplicationSession>,
    sent: SentParameters,
    actor: Actor,
  ): Collection<ApplicationSessionDto> {
    return collectionOf({
      rel: 'application-sessions',
      path: pathOf(ownerId),
      page,
      sent,
      toResource: (found) => this.toResource(found, actor),
    });
  }
}

function pathOf(ownerId: number): string {
  return `/users/${ownerId}/application-sessions`;
}
