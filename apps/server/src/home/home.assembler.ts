import { Injectable } from '@nestjs/common';
import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import type { Actor } from '@rolebook/directory';
import { Resource } from '@rolebook/hypermedia';
import { VERSION } from '../version.js';
import { rootLinks } from './root-links.js';

@ApiSchema({ name: 'Home' })
export class HomeDto {
  @ApiProperty() name!: string;
  @ApiProperty() version!: string;
}

@Injectable()
export class HomeAssembler {
  toResource(actor: Actor): Resource<HomeDto> {
    return new Resource({ name: 'Rolebook', version: VERSION }, rootLinks(actor));
  }
}
