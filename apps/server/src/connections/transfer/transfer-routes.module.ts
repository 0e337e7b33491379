import { Module } from '@nestjs/common';
import { TransferModule } from '@rolebook/transfer';
import { UsersModule } from '../../users/users.module.js';
import { ExportController } from './export.controller.js';
import { ImportFlow } from './import-flow.js';
import { ImportController } from './import.controller.js';

@Module({
  imports: [TransferModule, UsersModule],
  controllers: [ImportController, ExportController],
  providers: [ImportFlow],
})
export class TransferRoutesModule {}
