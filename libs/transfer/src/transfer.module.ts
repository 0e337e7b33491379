import { Module } from '@nestjs/common';
import { BackupService } from './backup/backup.service.js';
import { ExportService } from './export/export.service.js';
import { ImportService } from './import/import.service.js';

const SERVICES = [BackupService, ExportService, ImportService];

@Module({ providers: SERVICES, exports: SERVICES })
export class TransferModule {}
