import { Module } from '@nestjs/common';
import { ConfigModule } from '@rolebook/config';
import { policy } from '@rolebook/directory';
import { Navigation, WebModule } from '@rolebook/web';
import { ConfigController } from './config.controller.js';

@Module({ imports: [ConfigModule, WebModule], controllers: [ConfigController] })
export class ConfigRoutesModule {
  constructor(navigation: Navigation) {
    navigation.add({ rel: 'config', path: '/config', order: 50, offerTo: policy.beAdmin });
  }
}
