import { Injectable } from '@nestjs/common';
import type { Collection, Resource } from '@rolebook/hypermedia';
import {
  Filtered,
  Heading,
  Link,
  type Page,
  Pager,
  Table,
  type View,
  type Visit,
} from '@rolebook/web';
import type { VNode } from 'preact';
import type { RoleDto } from '../role.dto.js';
import { drawRoleGraph } from './role-graph.js';
import { graphOfAll } from './role-neighbourhood.js';
import { includeTags, permissionTags } from './role-parts.js';

@Injectable()
export class RolesPage implements Page<Collection<RoleDto>> {
  async show(roles: Collection<RoleDto>, { actor }: Visit): Promise<View> {
    const picture = graphOfAll(
      actor.catalog,
      roles.items.map(({ data }) => data.id),
    );
    const content = (
      <>
        <Heading title="Roles">
          {roles.actions().create && (
            <Link to="/roles/add" class="button primary">
              Add role
            </Link>
          )}
        </Heading>
        <Filtered filters={[{ name: 'q', label: 'Search', type: 'search' }]}>
          <Table
            rows={roles.items}
            empty="No role matches. Try a shorter search."
            columns={[
              { label: 'Name', sort: 'name', cell: nameOf },
              { label: 'Description', cell: ({ data }) => data.description },
              { label: 'Permissions', cell: ({ data }) => permissionTags(data) },
              { label: 'Includes', cell: ({ data }) => includeTags(data) },
            ]}
          />
          <Pager collection={roles} />
          <section class="below-list">
            <h2>Which roles include which</h2>
            {await drawRoleGraph(picture)}
          </section>
        </Filtered>
      </>
    );
    return { title: 'Roles', section: 'roles', content };
  }
}

function nameOf({ data, links }: Resource<RoleDto>): VNode {
  return (
    <span>
      <Link to={links.self} class="name">
        {data.name}
      </Link>{' '}
      {data.builtIn && <span class="badge">Built in</span>}
    </span>
  );
}
