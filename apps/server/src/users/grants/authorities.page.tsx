import { Injectable } from '@nestjs/common';
import { AccessReview, fromTime } from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import { Filtered, Heading, idOf, type Page, type View, type Visit } from '@rolebook/web';
import type { AuthoritiesDto } from './authorities.dto.js';
import { AuthorityTable, pastFilters } from './authority-parts.js';

const ROWS = 400;

@Injectable()
export class AuthoritiesPage implements Page<Resource<AuthoritiesDto>> {
  constructor(private readonly review: AccessReview) {}

  async show({ data, links }: Resource<AuthoritiesDto>, visit: Visit): Promise<View> {
    const { actor, query } = visit;
    const { user } = await this.review.standingOf(
      actor,
      idOf(visit),
      fromTime.safeParse(query.at).data,
    );
    const content = (
      <>
        <Heading
          title={`Authorities of ${user.username}`}
          parent={['Back to the user', links.user]}
        />
        <Filtered filters={[{ name: 'q', label: 'Search', type: 'search' }, ...pastFilters(actor)]}>
          <AuthorityTable authorities={data} limit={ROWS} advice="Search to find them." />
        </Filtered>
      </>
    );
    return { title: 'Authorities', section: 'users', content };
  }
}
