import { Get } from '@nestjs/common';
import type { UserDetails } from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import { SignedIn } from '../auth/access.decorators.js';
import { Caller } from '../http/parameters.js';
import { ResourceController } from '../http/resource-controller.js';
import { Returns } from '../openapi/response-docs.js';
import { ShownAs } from '../pages/page.js';
import { HomeAssembler, HomeDto } from './home.assembler.js';
import { HomePage } from './home.page.js';

@ResourceController('', 'Home')
export class HomeController {
  constructor(private readonly assembler: HomeAssembler) {}

  @Get()
  @SignedIn()
  @Returns('Start here: links to all that the caller may reach', HomeDto)
  @ShownAs(HomePage)
  home(@Caller() actor: UserDetails): Resource<HomeDto> {
    return this.assembler.toResource(actor);
  }
}
