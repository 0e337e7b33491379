import { Injectable } from '@nestjs/common';
import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import type { Page } from '@rolebook/database';
import type { AccessQuery, UserDetails } from '@rolebook/directory';
import { type Collection, Resource, withQuery } from '@rolebook/hypermedia';
import { readRequest, type TracedHolder } from '@rolebook/requests';
import { collectionOf, Exposed, ExposedTime, type SentParameters, toDto } from '@rolebook/web';
import { authorityLinks } from '../../users/grants/authorities.dto.js';
import type { UserRefDto } from '../../users/user-ref.dto.js';

@ApiSchema({ name: 'Holder' })
export class HolderDto {
  @ApiProperty() user!: UserRefDto;
  @Exposed({ type: [String], description: 'The roles that give it, from the granted one on.' })
  via!: string[];
  @ExposedTime({ nullable: true }) expiresAt!: string | null;
  @Exposed({
    type: 'integer',
    nullable: true,
    description: 'The request that the grant came from.',
  })
  requestId!: number | null;
}

@Injectable()
export class HolderAssembler {
  toCollection(
    page: Page<TracedHolder>,
    { at }: AccessQuery,
    sent: SentParameters,
    actor: UserDetails,
  ): Collection<HolderDto> {
    const { role, permission, application } = sent;
    const toResource = (holder: TracedHolder): Resource<HolderDto> =>
      new Resource(toDto(HolderDto, holder, { user: holder.user }), {
        self: withQuery('/access', {
          role,
          permission,
          application,
          at: sent.at,
          user: holder.user.id,
        }),
        ...authorityLinks(holder.user.id, { at }),
        request: requestLink(holder, actor),
      });
    const search = `${withQuery('/access', { role, permission, application })}{&${application ? '' : 'at,'}user,size,sort,page}`;
    return collectionOf({
      rel: 'holders',
      path: '/access',
      page,
      sent,
      links: { search },
      toResource,
    });
  }
}

function requestLink(
  { user, grantedRoleId, requestId }: TracedHolder,
  actor: UserDetails,
): string | undefined {
  const role = actor.catalog.byId(grantedRoleId ?? 0);
  const isReadable = requestId !== null && role && readRequest(actor, { user, role }).allowed;
  return isReadable ? `/requests/${requestId}` : undefined;
}
