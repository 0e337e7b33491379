import { Injectable } from '@nestjs/common';
import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import type { Actor } from '@rolebook/directory';
import { Resource } from '@rolebook/hypermedia';
import { Navigation, VERSION } from '@rolebook/web';

@ApiSchema({ name: 'Home' })
export class HomeDto {
  @ApiProperty() name!: string;
  @ApiProperty() version!: string;
}

@Injectable()
export class HomeAssembler {
  constructor(private readonly navigation: Navigation) {}

  toResource(actor: Actor): Resource<HomeDto> {
    return new Resource({ name: 'Rolebook', version: VERSION }, this.navigation.linksFor(actor));
  }
}
