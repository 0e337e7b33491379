import { Injectable } from '@nestjs/common';
import { ApiSchema } from '@nestjs/swagger';
import { appearanceChanges, appearanceVersion, imagePath, type Look } from '@rolebook/appearance';
import { type Actor, policy } from '@rolebook/directory';
import { type Actions, fieldsOf, Resource, withOverrides } from '@rolebook/hypermedia';
import { Exposed, imageActions, offer, OPTIONAL_TEXT, toDto } from '@rolebook/web';

@ApiSchema({ name: 'Appearance' })
export class AppearanceDto {
  @Exposed() name!: string;
  @Exposed(OPTIONAL_TEXT) accentColor!: string | null;
  @Exposed({ description: 'For people whose own language has no translation.' }) language!: string;
}

export const APPEARANCE_PATH = '/appearance';

@Injectable()
export class AppearanceAssembler {
  toResource(look: Look, actor: Actor): Resource<AppearanceDto> {
    const dto = toDto(AppearanceDto, look);
    const logo = imagePath(look, 'site');
    const actions = (): Actions => ({
      update: {
        title: 'Save',
        method: 'PATCH',
        target: APPEARANCE_PATH,
        fields: withOverrides(fieldsOf(appearanceChanges), ({ name }) => ({
          value: dto[name as keyof AppearanceDto],
        })),
      },
      ...imageActions('logo', `${APPEARANCE_PATH}/logo`, logo !== undefined),
    });
    return new Resource(
      dto,
      { self: APPEARANCE_PATH, logo },
      () => offer(policy.administer(actor), actions) ?? {},
      () => appearanceVersion(look),
    );
  }
}
