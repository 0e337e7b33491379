import { Injectable } from '@nestjs/common';
import { policy } from '@rolebook/directory';
import type { Collection } from '@rolebook/hypermedia';
import {
  type AnyView,
  Empty,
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
import type { ApplicationDto } from '../application.assembler.js';
import { ApplicationTiles, EntryRoles } from './application-parts.js';

@Injectable()
export class ApplicationsPage implements Page<Collection<ApplicationDto>> {
  show(applications: Collection<ApplicationDto>, { actor }: Visit): AnyView {
    return translatedUnlessAdmin(actor, (t) => {
      const content = (
        <>
          <Heading title={t('Applications')}>
            {applications.actions().create && (
              <Link to="/applications/add" class="button primary">
                Add application
              </Link>
            )}
          </Heading>
          {policy.beAdmin(actor).allowed ? (
            <Managed applications={applications} />
          ) : (
            <Open applications={applications} />
          )}
          <Pager collection={applications} />
        </>
      );
      return { title: t('Applications'), section: 'applications', content };
    });
  }
}

function Managed({ applications }: { applications: Collection<ApplicationDto> }): VNode {
  return (
    <div class="card">
      <Table
        rows={applications.items}
        empty="None yet. Add one to protect it behind a proxy, or to let it sign people in by OpenID Connect."
        columns={[
          {
            label: 'Application',
            sort: 'name',
            cell: ({ data, links }) => (
              <Link to={links.self} class="name">
                {data.title}
              </Link>
            ),
          },
          { label: 'Address', cell: ({ data }) => data.url && <a href={data.url}>{data.url}</a> },
          { label: 'Open to', cell: ({ data }) => <EntryRoles {...data} /> },
        ]}
      />
    </div>
  );
}

function Open({ applications: { items } }: { applications: Collection<ApplicationDto> }): VNode {
  const t = useText();
  if (items.length === 0)
    return (
      <div class="card">
        <Empty>{t('No application is open to you yet.')}</Empty>
      </div>
    );
  return (
    <ApplicationTiles
      applications={items.map(({ data, links }) => ({ ...data, icon: links.icon }))}
    />
  );
}
