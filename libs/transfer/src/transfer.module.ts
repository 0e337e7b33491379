import { Module } from '@nestjs/common';
import { CredentialsModule } from '@rolebook/credentials';
import { DirectoryModule } from '@rolebook/directory';
import { BackupService } from './backup/backup.service.js';
import { ExportService } from './export/export.service.js';
import { ImportService } from './import/import.service.js';

const SERVICES = [BackupService, ExportService, ImportService];

@Module({
  imports: [CredentialsModule, DirectoryModule],
  providers: SERVICES,
  exports: SERVICES,
})
export class TransferModule {}
