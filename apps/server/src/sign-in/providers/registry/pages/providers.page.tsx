import { Injectable } from '@nestjs/common';
import type { Collection } from '@rolebook/hypermedia';
import { Heading, Link, listed, type Page, Pager, Table, type View } from '@rolebook/web';
import type { ProviderDto } from '../provider.assembler.js';

@Injectable()
export class ProvidersPage implements Page<Collection<ProviderDto>> {
  show(providers: Collection<ProviderDto>): View {
    const title = 'Sign-in providers';
    const content = (
      <>
        <Heading title={title}>
          {providers.actions().create && (
            <Link to="/providers/add" class="button primary">
              Add a provider
            </Link>
          )}
        </Heading>
        <div class="card">
          <Table
            rows={providers.items}
            empty="None yet. Add one to let people sign in with Google, Microsoft, GitHub or another OpenID provider."
            columns={[
              {
                label: 'Provider',
                sort: 'name',
                cell: ({ data, links }) => (
                  <span>
                    <Link to={links.self} class="name">
                      {data.title}
                    </Link>{' '}
                    {!data.enabled && <span class="badge danger">Disabled</span>}
                  </span>
                ),
              },
              { label: 'Issuer', cell: ({ data }) => data.issuer },
              {
                label: 'Vouches for',
                cell: ({ data }) => listed([data.organization ?? [], data.domains].flat(), 4),
              },
              { label: 'Creates users', cell: ({ data }) => (data.createUsers ? 'Yes' : 'No') },
            ]}
          />
        </div>
        <Pager collection={providers} />
      </>
    );
    return { title, section: 'providers', content };
  }
}
