import { Injectable } from '@nestjs/common';
import { ProvidersService } from '@rolebook/providers';
import {
  ConfirmDeletion,
  counted,
  type FormPage,
  Heading,
  idOf,
  type View,
  type Visit,
} from '@rolebook/web';
import { ProviderAssembler } from '../provider.assembler.js';

@Injectable()
export class DeleteProviderPage implements FormPage {
  constructor(
    private readonly providers: ProvidersService,
    private readonly assembler: ProviderAssembler,
  ) {}

  async load(visit: Visit): Promise<View> {
    const provider = await this.providers.get(visit.actor, idOf(visit));
    const resource = await this.assembler.toResource(provider, visit);
    const links = await this.providers.countLinks(visit.actor, provider.id);
    const title = `Delete ${provider.title}?`;
    const content = (
      <>
        <Heading title={title} parent={[provider.title, resource.links.self]} />
        <ConfirmDeletion resource={resource}>
          This removes the links of {counted(links, 'user')}, and cannot be undone. They keep their
          roles and sessions, but those with no other way to sign in will need a password link. To
          keep the links, disable the provider instead.
        </ConfirmDeletion>
      </>
    );
    return { title, section: 'providers', content };
  }
}
