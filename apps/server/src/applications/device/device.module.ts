import { Module } from '@nestjs/common';
import { ApplicationsModule } from '@rolebook/applications';
import { CredentialsModule } from '@rolebook/credentials';
import { WebModule } from '@rolebook/web';
import { DeviceController } from './device.controller.js';

@Module({
  imports: [ApplicationsModule, CredentialsModule, WebModule],
  controllers: [DeviceController],
})
export class DeviceModule {}
