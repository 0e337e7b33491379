import { Module } from '@nestjs/common';
import { ProvidersModule } from '@rolebook/providers';
import { WebModule } from '@rolebook/web';
import { LoginModule } from '../../login/login.module.js';
import { ProviderLoginController } from './provider-login.controller.js';
import { ProviderOptions } from './provider-options.js';
import { RoundTrip } from './round-trip.js';

@Module({
  imports: [LoginModule, ProvidersModule, WebModule],
  controllers: [ProviderLoginController],
  providers: [ProviderOptions, RoundTrip],
})
export class ProviderLoginModule {}
