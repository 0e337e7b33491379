import { Injectable } from '@nestjs/common';
import { policy, userFilters, userQuery, UsersService } from '@rolebook/directory';
import { type Collection, withQuery } from '@rolebook/hypermedia';
import {
  filledQuery,
  type Filter,
  Filtered,
  type FormPage,
  Heading,
  Link,
  type Page,
  Pager,
  parseQuery,
  useQuery,
  type View,
  type Visit,
} from '@rolebook/web';
import type { VNode } from 'preact';
import { BulkForm, tickColumn } from '../bulk/bulk-form.js';
import { ROLE_SUGGESTIONS } from '../role-refs/role-options.js';
import { UserAssembler } from '../user.assembler.js';
import type { UserDto } from '../user.dto.js';
import { SEARCH_FILTER, STATUS_FILTER, UserTable } from './user-table.js';

const SIGN_IN_FILTERS: Filter[] = [
  {
    name: 'hasSecondFactor',
    label: 'Second factor',
    options: [
      ['', 'Either'],
      ['true', 'Has one'],
      ['false', 'Has none'],
    ],
  },
  { name: 'notSeenSince', label: 'Not seen since', type: 'date' },
  { name: 'createdBefore', label: 'Added before', type: 'date' },
];

@Injectable()
export class UsersPage implements Page<Collection<UserDto>>, FormPage {
  constructor(
    private readonly users: UsersService,
    private readonly assembler: UserAssembler,
  ) {}

  async load(visit: Visit): Promise<View> {
    const page = await this.users.list(visit.actor, parseQuery(userQuery, visit));
    return this.show(this.assembler.toCollection(page, filledQuery(visit), visit.actor), visit);
  }

  show(users: Collection<UserDto>, { actor }: Visit): View {
    const actions = users.actions();
    const roleFilter: Filter = { name: 'role', label: 'Role' };
    if (policy.hold(actor, 'roles:read').allowed) {
      const names = actor.catalog.roles.map(({ name }): [string, string] => [name, name]);
      roleFilter.suggestions = ROLE_SUGGESTIONS;
      roleFilter.options = [['', 'Any role'], ...names];
    }
    const content = (
      <>
        <Heading title="Users">
          {actions.import && (
            <Link to={actions.import.target} class="button">
              Import
            </Link>
          )}
          {actions.create && (
            <Link to="/users/add" class="button primary">
              Add user
            </Link>
          )}
        </Heading>
        <Filtered filters={[SEARCH_FILTER, roleFilter, STATUS_FILTER, ...SIGN_IN_FILTERS]}>
          <UserTable
            users={users.items}
            first={actions.bulk && tickColumn()}
            empty="No user matches. Try a shorter search, or fewer filters."
          />
          <div class="footer">
            {users.items.length > 0 && <ExportLink />}
            <Pager collection={users} />
          </div>
          {actions.bulk && users.items.length > 0 && <BulkForm action={actions.bulk} />}
        </Filtered>
      </>
    );
    return { title: 'Users', section: 'users', address: '/users', content };
  }
}

function ExportLink(): VNode {
  const filters = Object.entries(useQuery()).filter(([name]) => name in userFilters.shape);
  const query = Object.fromEntries(filters);
  return (
    <span>
      <Link to={withQuery('/users/export', query)}>Export as CSV</Link>, or{' '}
      <Link to={withQuery('/users/export', { ...query, attributes: 'true' })}>with attributes</Link>
    </span>
  );
}
