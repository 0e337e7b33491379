import { type DynamicModule, Module } from '@nestjs/common';
import { Settings } from './settings.js';
import { SiteAddress } from './site-address.js';

@Module({})
export class SettingsModule {
  static forRoot(settings: Settings): DynamicModule {
    return {
      module: SettingsModule,
      global: true,
      providers: [{ provide: Settings, useValue: settings }, SiteAddress],
      exports: [Settings, SiteAddress],
    };
  }
}
