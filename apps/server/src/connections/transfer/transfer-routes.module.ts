import { Module } from '@nestjs/common';
import { ApplicationsModule } from '@rolebook/applications';
import { CredentialsModule } from '@rolebook/credentials';
import { TransferModule } from '@rolebook/transfer';
import { WebModule } from '@rolebook/web';
import { UsersModule } from '../../users/users.module.js';
import { ExportController } from './export.controller.js';
import { ImportFlow } from './import-flow.js';
import { ImportController } from './import.controller.js';

@Module({
  imports: [ApplicationsModule, CredentialsModule, TransferModule, UsersModule, WebModule],
  controllers: [ImportController, ExportController],
  providers: [ImportFlow],
})
export class TransferRoutesModule {}
