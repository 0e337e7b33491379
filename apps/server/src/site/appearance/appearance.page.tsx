import { Injectable } from '@nestjs/common';
import { AppearanceCache } from '@rolebook/appearance';
import type { Resource } from '@rolebook/hypermedia';
import {
  ActionForm,
  Card,
  type FormPage,
  Heading,
  ImageCard,
  type Page,
  type View,
  type Visit,
} from '@rolebook/web';
import { languageChoices } from '../../users/pages/language-wording.js';
import { AppearanceAssembler, type AppearanceDto } from './appearance.assembler.js';

const WORDING = {
  name: { hint: 'It replaces “Rolebook” on pages, in mails and in authenticator apps.' },
  accentColor: {
    hint: 'Such as #5b21b6. It is darkened or lightened where text would be hard to read.',
  },
  language: {
    hint: 'For people who have chosen none, and whose browser asks for none that is translated.',
  },
};

@Injectable()
export class AppearancePage implements Page<Resource<AppearanceDto>>, FormPage {
  constructor(
    private readonly appearance: AppearanceCache,
    private readonly assembler: AppearanceAssembler,
  ) {}

  async load({ actor }: Visit): Promise<View> {
    return this.show(this.assembler.toResource(await this.appearance.current(), actor));
  }

  show(appearance: Resource<AppearanceDto>): View {
    const actions = appearance.actions();
    const content = (
      <>
        <Heading
          title="Appearance"
          subtitle="How the sign-in page and all others look to your team."
        />
        <div class="columns">
          <Card title="Name, colour and language">
            <ActionForm
              action={actions.update}
              version={appearance.version?.()}
              wording={{
                ...WORDING,
                language: {
                  ...WORDING.language,
                  choices: languageChoices(appearance.data.language),
                },
              }}
              class="single"
            />
          </Card>
          <ImageCard noun="logo" src={appearance.links.logo} actions={actions} />
        </div>
      </>
    );
    return { title: 'Appearance', section: 'appearance', content };
  }
}
