import { Injectable } from '@nestjs/common';
import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import type { Page } from '@rolebook/database';
import type { AccessQuery, Holder } from '@rolebook/directory';
import { type Collection, Resource, withQuery } from '@rolebook/hypermedia';
import { collectionOf, Exposed, ExposedTime, type SentParameters, toDto } from '@rolebook/web';
import { authorityLinks } from '../../users/grants/authorities.dto.js';
import type { UserRefDto } from '../../users/user-ref.dto.js';

@ApiSchema({ name: 'Holder' })
export class HolderDto {
  @ApiProperty() user!: UserRefDto;
  @Exposed({ type: [String], description: 'The roles that give it, from the granted one on.' })
  via!: string[];
  @ExposedTime({ nullable: true }) expiresAt!: string | null;
}

@Injectable()
export class HolderAssembler {
  toCollection(
    page: Page<Holder>,
    { at }: AccessQuery,
    sent: SentParameters,
  ): Collection<HolderDto> {
    const { role, permission } = sent;
    const toResource = (holder: Holder): Resource<HolderDto> =>
      new Resource(toDto(HolderDto, holder, { user: holder.user }), {
        self: withQuery('/access', { role, permission, at: sent.at, user: holder.user.id }),
        ...authorityLinks(holder.user.id, { at }),
      });
    const search = `${withQuery('/access', { role, permission })}{&at,user,size,sort,page}`;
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
