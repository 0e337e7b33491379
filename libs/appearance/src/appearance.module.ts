import { Module } from '@nestjs/common';
import { DatabaseModule } from '@rolebook/database';
import { DirectoryModule } from '@rolebook/directory';
import { AppearanceCache } from './appearance-cache.js';
import { Appearance } from './appearance.entity.js';
import { AppearanceService } from './appearance.service.js';
import { Image } from './image.entity.js';

/** The team's name, colour, logo and default language, and the applications' icons. */
@Module({
  imports: [DatabaseModule.forFeature([Appearance, Image]), DirectoryModule],
  providers: [AppearanceCache, AppearanceService],
  exports: [AppearanceCache, AppearanceService],
})
export class AppearanceModule {}
