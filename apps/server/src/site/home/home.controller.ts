import { Get } from '@nestjs/common';
import type { UserDetails } from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import { Caller, ResourceController, Returns, ShownAs, SignedIn } from '@rolebook/web';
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
