import { Injectable } from '@nestjs/common';
import { type Action, withOverrides } from '@rolebook/hypermedia';
import { PROVIDER_KINDS } from '@rolebook/providers';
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
import { callbackUriOf } from '../../provider-paths.js';
import { ProviderAssembler } from '../provider.assembler.js';
import { ProviderForm, SetupCard } from './provider-parts.js';
import { VENDORS } from './vendors.js';

const PATH = '/providers/add';
const TITLE = 'Add a provider';

@Injectable()
export class AddProviderPage implements FormPage {
  constructor(private readonly assembler: ProviderAssembler) {}

  load({ actor, base }: Visit): View {
    const { create } = this.assembler.collectionActions(actor);
    const content = <ChoiceOrForm create={create} base={base} />;
    return { title: TITLE, section: 'providers', content };
  }
}

/** The choice is in the query, or in the form that was refused. */
function ChoiceOrForm({ create, base }: { create: Action | undefined; base: string }): VNode {
  const query = useQuery();
  const sent = useScreen().refused?.values;
  const kind = PROVIDER_KINDS.find((each) => each === (sent?.get('kind') ?? query.kind));
  if (!kind || !create) return <Choice />;
  const vendor = VENDORS[kind];
  const fields = withOverrides(create.fields, ({ name }) => {
    if (name === 'name') return { value: vendor.name };
    return name === 'issuer' && kind === 'google' ? false : undefined;
  });
  return (
    <>
      <Heading title={vendor.title} subtitle={vendor.summary} parent={[TITLE, PATH]} />
      <div class="columns">
        <SetupCard
          kind={kind}
          callbackUri={callbackUriOf(base, sent?.get('name') || vendor.name)}
        />
        <div class="card">
          <ProviderForm kind={kind} action={{ ...create, fields }} />
        </div>
      </div>
    </>
  );
}

function Choice(): VNode {
  return (
    <div class="choice-of-kind">
      <Heading
        title={TITLE}
        subtitle="Where do people have their accounts?"
        parent={['Sign-in providers', '/providers']}
      />
      <ul class="tiles kinds">
        {Object.entries(VENDORS).map(([kind, { title, summary }]) => (
          <li key={kind}>
            <Link to={`${PATH}?kind=${kind}`} class="card tile">
              <strong>{title}</strong>
              <span class="hint">{summary}</span>
            </Link>
          </li>
        ))}
      </ul>
    </div>
  );
}
