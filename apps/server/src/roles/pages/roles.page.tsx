import { Injectable } from '@nestjs/common';
import type { Collection, Resource } from '@rolebook/hypermedia';
import {
  type AnyView,
  Filtered,
  Heading,
  Link,
  type Page,
  Pager,
  Table,
  translatedUnlessAdmin,
  useText,
  type Visit,
} from '@rolebook/web';
import type { VNode } from 'preact';
import type { RoleDto } from '../role.dto.js';
import { drawRoleGraph } from './role-graph.js';
import { graphOfAll } from './role-neighbourhood.js';
import { includeTags, permissionTags } from './role-parts.js';

@Injectable()
export class RolesPage implements Page<Collection<RoleDto>> {
  async show(roles: Collection<RoleDto>, { actor }: Visit): Promise<AnyView> {
    const picture = graphOfAll(
      actor.catalog,
      roles.items.map(({ data }) => data.id),
    );
    const graph = await drawRoleGraph(picture);
    return translatedUnlessAdmin(actor, (t) => {
      const content = (
        <>
          <Heading title={t('Roles')}>
            {roles.actions().create && (
              <Link to="/roles/add" class="button primary">
                Add role
              </Link>
            )}
          </Heading>
          <Filtered filters={[{ name: 'q', label: t('Search'), type: 'search' }]}>
            <Table
              rows={roles.items}
              empty={t('No role matches. Try a shorter search.')}
              columns={[
                { label: t('Name'), sort: 'name', cell: (role) => <RoleName role={role} /> },
                { label: t('Description'), cell: ({ data }) => data.description },
                { label: t('Permissions'), cell: ({ data }) => permissionTags(data) },
                { label: t('Includes'), cell: ({ data }) => includeTags(data) },
              ]}
            />
            <Pager collection={roles} />
            <section class="below-list">
              <h2>{t('Which roles include which')}</h2>
              {graph}
            </section>
          </Filtered>
        </>
      );
      return { title: t('Roles'), section: 'roles', content };
    });
  }
}

function RoleName({ role: { data, links } }: { role: Resource<RoleDto> }): VNode {
  const t = useText();

  return (
    <span>
      <Link to={links.self} class="name">
        {data.name}
      </Link>{' '}
      {data.builtIn && <span class="badge">{t('Built in')}</span>}
    </span>
  );
}
