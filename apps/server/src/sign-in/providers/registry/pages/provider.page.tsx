import { Injectable } from '@nestjs/common';
import type { Action, Resource } from '@rolebook/hypermedia';
import { ProvidersService } from '@rolebook/providers';
import {
  ActionButton,
  Card,
  counted,
  type FormPage,
  Heading,
  idOf,
  Link,
  type Page,
  type View,
  type Visit,
} from '@rolebook/web';
import { loginPathOf } from '../../provider-paths.js';
import { ProviderAssembler, type ProviderDto } from '../provider.assembler.js';
import { GroupRolesCard } from './group-roles.card.js';
import { ProviderForm, SetupCard } from './provider-parts.js';

@Injectable()
export class ProviderPage implements Page<Resource<ProviderDto>>, FormPage {
  constructor(
    private readonly providers: ProvidersService,
    private readonly assembler: ProviderAssembler,
  ) {}

  async load(visit: Visit): Promise<View> {
    const provider = await this.providers.get(visit.actor, idOf(visit));
    return this.show(await this.assembler.toResource(provider, visit), visit);
  }

  async show(provider: Resource<ProviderDto>, { actor }: Visit): Promise<View> {
    const { id, name, title, enabled, kind, callbackUri } = provider.data;
    const { update, delete: remove } = provider.actions();
    const links = await this.providers.countLinks(actor, id);
    const test: Action = {
      title: 'Test the sign-in',
      method: 'POST',
      target: `${loginPathOf(name)}/test`,
      fields: [],
    };
    const subtitle = (
      <>
        {!enabled && <span class="badge danger">Disabled</span>} {counted(links, 'linked user')}
      </>
    );
    const moreHints = {
      issuer: `Changing it removes the links of ${counted(links, 'user')}, and needs the client secret again.`,
      clientSecret: 'It is never shown. If empty, it stays as it is.',
    };
    const content = (
      <>
        <Heading title={title} subtitle={subtitle} parent={['Sign-in providers', '/providers']}>
          <ActionButton action={update && test} class="primary" />
          {remove && (
            <Link to={`${provider.links.self}/delete`} class="button danger quiet">
              Delete…
            </Link>
          )}
        </Heading>
        <div class="columns">
          <div>
            <SetupCard kind={kind} callbackUri={callbackUri} />
            <GroupRolesCard provider={provider} roles={actor.catalog.roles} />
          </div>
          {update && (
            <Card title="Settings">
              <ProviderForm
                kind={kind}
                action={update}
                version={provider.version?.()}
                moreHints={moreHints}
              />
            </Card>
          )}
        </div>
      </>
    );
    return { title, section: 'providers', content };
  }
}
