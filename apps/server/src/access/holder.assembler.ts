import { Injectable } from '@nestjs/common';
import type { Page } from '@rolebook/database';
import { type AccessQuery, formatIso } from '@rolebook/directory';
import type { Holder } from '@rolebook/directory';
import { type Collection, Resource, withQuery } from '@rolebook/hypermedia';
import { collectionOf, type SentParameters, toDto } from '@rolebook/web';
import { HolderDto } from './holder.dto.js';

@Injectable()
export class HolderAssembler {
  /** A user of the past may be gone, so only their authorities of that time are linked. */
  toResource(holder: Holder, at: number | undefined): Resource<HolderDto> {
    const user = `/users/${holder.user.id}`;
    return new Resource(toDto(HolderDto, holder, { user: holder.user }), {
      authorities: withQuery(`${user}/authorities`, { at: formatIso(at ?? null) ?? undefined }),
      user: at === undefined ? user : undefined,
    });
  }

  toCollection(
    page: Page<Holder>,
    { at }: AccessQuery,
    sent: SentParameters,
  ): Collection<HolderDto> {
    return collectionOf({
      rel: 'holders',
      path: '/access',
      page,
      sent,
      toResource: (holder) => this.toResource(holder, at),
    });
  }
}
