import { Module, type OnApplicationBootstrap } from '@nestjs/common';
import { AppearanceCache, AppearanceModule } from '@rolebook/appearance';
import { policy } from '@rolebook/directory';
import { Navigation, WebModule } from '@rolebook/web';
import { AppearanceFilesController } from './appearance-files.controller.js';
import { APPEARANCE_PATH, AppearanceAssembler } from './appearance.assembler.js';
import { AppearanceController } from './appearance.controller.js';
import { AppearancePage } from './appearance.page.js';

@Module({
  imports: [AppearanceModule, WebModule],
  controllers: [AppearanceController, AppearanceFilesController],
  providers: [AppearanceAssembler, AppearancePage],
})
export class AppearanceRoutesModule implements OnApplicationBootstrap {
  constructor(
    navigation: Navigation,
    private readonly appearance: AppearanceCache,
  ) {
    navigation.add({
      rel: 'appearance',
      path: APPEARANCE_PATH,
      label: 'Appearance',
      icon: 'M10 2.5s5.5 5.6 5.5 9.5a5.5 5.5 0 0 1-11 0C4.5 8.1 10 2.5 10 2.5Z',
      order: 45,
      offerTo: policy.beAdmin,
    });
  }

  /** An error page may be the first one, and does not wait for the database. */
  async onApplicationBootstrap(): Promise<void> {
    await this.appearance.current();
  }
}
