import { Injectable } from '@nestjs/common';
import { policy } from '@rolebook/directory';
import { type Collection, withQuery } from '@rolebook/hypermedia';
import {
  filledQuery,
  type Filter,
  Filtered,
  Heading,
  idOf,
  Link,
  type Page,
  Pager,
  type View,
  type Visit,
} from '@rolebook/web';
import { SEARCH_FILTER, STATUS_FILTER, UserTable } from '../../users/pages/user-table.js';
import { RoleRefAssembler } from '../../users/role-refs/role-ref.assembler.js';
import type { UserDto } from '../../users/user.dto.js';
import { removeColumn } from './role-parts.js';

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
        <Heading title={title} parent={[data.name, links.self]}>
          {policy.writeUsers(visit.actor).allowed && (
            <Link to={withQuery('/users', { role: data.name })} class="button">
              Change many at once
            </Link>
          )}
        </Heading>
        <Filtered filters={[SEARCH_FILTER, REACH_FILTER, STATUS_FILTER]}>
          <UserTable
            users={members.items}
            empty="No member matches. Members are added on the role's page."
            last={removeColumn({ effective: 'false', ...filledQuery(visit) })}
          />
          <Pager collection={members} />
        </Filtered>
      </>
    );
    return { title, section: 'roles', content };
  }
}
