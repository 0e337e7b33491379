import { Injectable } from '@nestjs/common';
import type { Collection } from '@rolebook/hypermedia';
import {
  counted,
  Filtered,
  Heading,
  Link,
  type Page,
  Pager,
  Table,
  type View,
} from '@rolebook/web';
import type { AskableRoleDto } from '../request.assembler.js';

@Injectable()
export class AskablePage implements Page<Collection<AskableRoleDto>> {
  show(roles: Collection<AskableRoleDto>): View {
    const title = 'Roles that can be asked for';
    const content = (
      <>
        <Heading title={title} parent={['Requests', '/requests']} />
        <Filtered filters={[{ name: 'q', label: 'Search', type: 'search' }]}>
          <Table
            rows={roles.items}
            empty="No such role can be asked for."
            columns={[
              {
                label: 'Name',
                sort: 'name',
                cell: ({ data, links }) => (
                  <Link to={links.role} class="name">
                    {data.name}
                  </Link>
                ),
              },
              { label: 'Description', cell: ({ data }) => data.description },
              { label: 'At most', cell: ({ data }) => counted(data.maxHours, 'hour') },
            ]}
          />
          <Pager collection={roles} />
        </Filtered>
      </>
    );
    return { title, section: 'requests', content };
  }
}
