import { Injectable } from '@nestjs/common';
import type { Collection } from '@rolebook/hypermedia';
import {
  type AnyView,
  Filtered,
  Heading,
  Link,
  type Page,
  Pager,
  Table,
  translated,
} from '@rolebook/web';
import type { AskableRoleDto } from '../request.assembler.js';
import { hoursText } from './request-parts.js';

@Injectable()
export class AskablePage implements Page<Collection<AskableRoleDto>> {
  show(roles: Collection<AskableRoleDto>): AnyView {
    return translated((t) => {
      const title = t('Roles that can be asked for');
      const content = (
        <>
          <Heading title={title} parent={[t('Requests'), '/requests']} />
          <Filtered filters={[{ name: 'q', label: t('Search'), type: 'search' }]}>
            <Table
              rows={roles.items}
              empty={t('No such role can be asked for.')}
              columns={[
                {
                  label: t('Name'),
                  sort: 'name',
                  cell: ({ data, links }) => (
                    <Link to={links.role} class="name">
                      {data.name}
                    </Link>
                  ),
                },
                { label: t('Description'), cell: ({ data }) => data.description },
                { label: t('At most'), cell: ({ data }) => hoursText(t, data.maxHours) },
              ]}
            />
            <Pager collection={roles} />
          </Filtered>
        </>
      );
      return { title, section: 'requests', content };
    });
  }
}
