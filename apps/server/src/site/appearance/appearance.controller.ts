import { Delete, Get, Patch, Put, Req } from '@nestjs/common';
import {
  AppearanceCache,
  type AppearanceChanges,
  appearanceChanges,
  AppearanceService,
} from '@rolebook/appearance';
import type { ExpectedVersions, UserDetails } from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import {
  AdminOnly,
  Caller,
  FormOn,
  Input,
  Preconditions,
  readImage,
  type Request,
  ResourceController,
  Returns,
  ReturnsNothing,
  ShownAs,
  SignedIn,
  TakesFile,
} from '@rolebook/web';
import { APPEARANCE_PATH, AppearanceAssembler, AppearanceDto } from './appearance.assembler.js';
import { AppearancePage } from './appearance.page.js';

const next = (): string => APPEARANCE_PATH;

@ResourceController(APPEARANCE_PATH, 'Appearance')
export class AppearanceController {
  constructor(
    private readonly cache: AppearanceCache,
    private readonly appearance: AppearanceService,
    private readonly assembler: AppearanceAssembler,
  ) {}

  @Get()
  @SignedIn()
  @Returns("Read the site's name, colour and default language", AppearanceDto)
  @ShownAs(AppearancePage)
  async get(@Caller() actor: UserDetails): Promise<Resource<AppearanceDto>> {
    return this.assembler.toResource(await this.cache.current(), actor);
  }

  @Patch()
  @AdminOnly()
  @Returns('Change the name, the colour or the default language', AppearanceDto)
  @FormOn(AppearancePage, { notice: 'The appearance was saved.' })
  async patch(
    @Caller() actor: UserDetails,
    @Input(appearanceChanges) changes: AppearanceChanges,
    @Preconditions() expected: ExpectedVersions,
  ): Promise<Resource<AppearanceDto>> {
    return this.assembler.toResource(await this.appearance.patch(actor, changes, expected), actor);
  }

  @Put('logo')
  @AdminOnly()
  @TakesFile('Set the logo')
  @ReturnsNothing('Set the logo')
  @FormOn(AppearancePage, { notice: 'The logo was saved.', next })
  async setLogo(@Caller() actor: UserDetails, @Req() request: Request): Promise<void> {
    await this.appearance.setImage(actor, 'site', await readImage(request));
  }

  @Delete('logo')
  @AdminOnly()
  @ReturnsNothing('Remove the logo')
  @FormOn(AppearancePage, { notice: 'The logo was removed.', next })
  deleteLogo(@Caller() actor: UserDetails): Promise<void> {
    return this.appearance.setImage(actor, 'site', null);
  }
}
