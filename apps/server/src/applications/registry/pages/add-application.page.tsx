import { Injectable } from '@nestjs/common';
import {
  ApplicationCatalog,
  EntryCounter,
  type EntryCounts,
  loadProducts,
  type Product,
} from '@rolebook/applications';
import { USER } from '@rolebook/directory';
import { type Action, withOverrides } from '@rolebook/hypermedia';
import {
  type FormPage,
  Heading,
  Link,
  useQuery,
  useScreen,
  type View,
  type Visit,
} from '@rolebook/web';
import type { VNode } from 'preact';
import { ApplicationAssembler } from '../application.assembler.js';
import { apiNames, ApplicationForm } from './application-form.js';
import { kindOfForm, KINDS, PRODUCT_FIELDS } from './application-kinds.js';

const PATH = '/applications/add';

@Injectable()
export class AddApplicationPage implements FormPage {
  constructor(
    private readonly assembler: ApplicationAssembler,
    private readonly counter: EntryCounter,
    private readonly catalog: ApplicationCatalog,
  ) {}

  async load({ actor }: Visit): Promise<View> {
    const content = (
      <ChoiceOrForm
        create={this.assembler.collectionActions(actor).create}
        products={await loadProducts()}
        apis={apiNames(await this.catalog.all())}
        userRole={await this.counter.count(actor, [USER])}
      />
    );
    return { title: 'Add application', section: 'applications', content };
  }
}

interface Props {
  create: Action | undefined;
  products: Product[];
  apis: string[];
  userRole: EntryCounts;
}

/** The choice is in the query, or in the form that was refused. */
function ChoiceOrForm({ create, products, apis, userRole }: Props): VNode {
  const query = useQuery();
  const sent = useScreen().refused?.values;
  const product = products.find(({ name }) => name === (sent?.get('product') ?? query.product));
  const kind = sent ? kindOfForm(sent) : KINDS.find(({ name }) => name === query.kind);
  const chosen = product ? { title: `Add ${product.title}`, fields: PRODUCT_FIELDS } : kind;
  if (!chosen || !create) return <Choice products={products} />;
  const fields = withOverrides(
    chosen.fields.flatMap((name) => create.fields.filter((field) => field.name === name)),
    ({ name }) =>
      name === 'product'
        ? { type: 'hidden', value: product?.name }
        : {
            required: name === (product ? 'url' : 'name'),
            ...(name === 'apis' && { options: apis }),
            ...(!product && kind?.overrides?.[name]),
          },
  );
  return (
    <>
      <Heading
        title={chosen.title}
        subtitle="The next page shows what to paste."
        parent={['Add application', PATH]}
      />
      <div class="card narrow">
        <ApplicationForm
          action={{ ...create, fields }}
          exampleUrl={product?.exampleUrl}
          userRole={userRole}
        />
      </div>
    </>
  );
}

function Choice({ products }: { products: Product[] }): VNode {
  return (
    <div class="choice-of-kind">
      <Heading title="Add application" parent={['Applications', '/applications']} />
      <h2>A known product</h2>
      <p class="subtitle">Give its address, and get the settings to paste.</p>
      <ul class="tiles products">
        {products.map(({ name, title }) => (
          <li key={name}>
            <Link to={`${PATH}?product=${name}`} class="card tile">
              <strong>{title}</strong>
            </Link>
          </li>
        ))}
      </ul>
      <h2>Something else</h2>
      <ul class="tiles kinds">
        {KINDS.map(({ name, title, summary }) => (
          <li key={name}>
            <Link to={`${PATH}?kind=${name}`} class="card tile">
              <strong>{title}</strong>
              <span class="hint">{summary}</span>
            </Link>
          </li>
        ))}
      </ul>
    </div>
  );
}
