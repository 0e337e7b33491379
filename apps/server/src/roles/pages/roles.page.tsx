import { Injectable } from '@nestjs/common';
import type { Collection, Resource } from '@rolebook/hypermedia';
import {
  Card,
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
import { RoleAssembler } from '../role.assembler.js';
import type { RoleDto } from '../role.dto.js';
import { drawRoleGraph } from './role-graph.js';
import { includeTags, permissionTags } from './role-parts.js';

@Injectable()
export class RolesPage implements Page<Collection<RoleDto>> {
  constructor(private readonly assembler: RoleAssembler) {}

  async show(roles: Collection<RoleDto>, { actor }: Visit): Promise<View> {
    const all = actor.catalog.roles.map((role) => this.assembler.toResource(role, actor));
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
        </Filtered>
        <Card title="Which roles include which">{await drawRoleGraph(all)}</Card>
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
