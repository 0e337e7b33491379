import { Injectable } from '@nestjs/common';
import { AccessReview, fromTime } from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import { type AnyView, Filtered, Heading, idOf, type Page, type Visit } from '@rolebook/web';
import { aboutUser } from '../pages/user-part.js';
import type { AuthoritiesDto } from './authorities.dto.js';
import { AuthorityTable, pastFilters } from './authority-parts.js';

const ROWS = 400;

@Injectable()
export class AuthoritiesPage implements Page<Resource<AuthoritiesDto>> {
  constructor(private readonly review: AccessReview) {}

  async show({ data, links }: Resource<AuthoritiesDto>, visit: Visit): Promise<AnyView> {
    const { actor, query } = visit;
    const { user } = await this.review.standingOf(
      actor,
      idOf(visit),
      fromTime.safeParse(query.at).data,
    );
    return aboutUser(idOf(visit), actor, (t) => {
      const content = (
        <>
          <Heading
            title={t('{title} of {user}', { title: t('Authorities'), user: user.username })}
            parent={[t('Back to the user'), links.user]}
          />
          <Filtered
            filters={[{ name: 'q', label: t('Search'), type: 'search' }, ...pastFilters(actor, t)]}
          >
            <AuthorityTable authorities={data} limit={ROWS} advice={t('Search to find them.')} />
          </Filtered>
        </>
      );
      return { title: t('Authorities'), section: 'users', content };
    });
  }
}
