import { Injectable } from '@nestjs/common';
import type { Collection } from '@rolebook/hypermedia';
import {
  type Filter,
  Filtered,
  Heading,
  idOf,
  type Page,
  Pager,
  type View,
  type Visit,
} from '@rolebook/web';
import { RoleRefAssembler } from '../../role-refs/role-ref.assembler.js';
import { SEARCH_FILTER, STATUS_FILTER, UserTable } from '../../users/pages/user-table.js';
import type { UserDto } from '../../users/user.dto.js';

const REACH_FILTER: Filter = {
  name: 'effective',
  label: 'Held',
  options: [
    ['', 'Directly'],
    ['true', 'In any way'],
  ],
};

@Injectable()
export class MembersPage implements Page<Collection<UserDto>> {
  constructor(private readonly refs: RoleRefAssembler) {}

  show(members: Collection<UserDto>, visit: Visit): View {
    const { data, links } = this.refs.toResource(visit.actor.catalog.get(idOf(visit)), visit.actor);
    const title = `Members of ${data.name}`;
    const content = (
      <>
        <Heading title={title} parent={[data.name, links.self]} />
        <Filtered filters={[SEARCH_FILTER, REACH_FILTER, STATUS_FILTER]}>
          <UserTable
            users={members.items}
            empty="No member matches. Roles are granted on a user's page."
          />
          <Pager collection={members} />
        </Filtered>
      </>
    );
    return { title, section: 'roles', content };
  }
}
